"""The endings of the files that become sheets."""

CAD_SUFFIXES = (".dxf", ".dwg")
PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp", ".heic", ".heif")
PDF_SUFFIX = ".pdf"
PIXEL_SUFFIXES = (*PICTURE_SUFFIXES, PDF_SUFFIX)
DRAWING_SUFFIXES = (*CAD_SUFFIXES, *PIXEL_SUFFIXES)
