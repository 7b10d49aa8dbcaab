"""Words from pixels, by PaddleOCR's models from the rapidocr wheel. Its code, which downloads, never runs."""
