"""The endings of the files that become sheets."""

CAD_SUFFIXES = (".dxf", ".dwg")
PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp", ".heic", ".heif")
PDF_SUFFIX = ".pdf"
SVG_SUFFIXES = (".svg", ".svgz")
PIXEL_SUFFIXES = (*PICTURE_SUFFIXES, PDF_SUFFIX, *SVG_SUFFIXES)
DRAWING_SUFFIXES = (*CAD_SUFFIXES, *PIXEL_SUFFIXES)
