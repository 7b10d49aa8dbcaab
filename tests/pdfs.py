import pypdfium2


def page_texts(path):
    with pypdfium2.PdfDocument(path) as document:
        return [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]


def page_sizes_pt(path):
    with pypdfium2.PdfDocument(path) as document:
        return [page.get_size() for page in document]
