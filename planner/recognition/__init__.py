"""A `Sheet` in, floors out. It opens no file and draws nothing; `pipeline` runs the stages in order."""
