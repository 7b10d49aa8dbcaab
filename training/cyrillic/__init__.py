"""A reader of Cyrillic, which the published text reader lacks: python -m training.cyrillic.train OUT.onnx

It is three small layers on that reader's own features, trained on words drawn in the machine's fonts.
It takes 6 to 15 minutes on one core.
"""
