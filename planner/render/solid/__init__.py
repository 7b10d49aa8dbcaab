"""The whole building in three dimensions.

It is drawn by a kernel and not by OpenGL, so that the window, an export with no display and the report get the same
picture on any machine. The view is axonometric, as architects draw it: parallel lines stay parallel.
"""
