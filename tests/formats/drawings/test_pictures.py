import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageOps, TiffImagePlugin

from planner.errors import InputError
from planner.formats.drawings.picture import read_picture
from planner.formats.drawings.reading import page_count, read_sheet
from planner.render.underlay import decoded
from tests.flats import as_bytes, flat_picture

FLAT = flat_picture(20)
WHOLE = (0, 0, *FLAT.size)


def ink_on_nothing(colour):
    image = Image.new("RGBA", FLAT.size, colour)
    image.putalpha(ImageOps.invert(FLAT))
    return image


def turned_by_exif(kind):
    exif = Image.Exif()
    exif[0x0112] = 6  # The viewer is to turn it clockwise.
    return as_bytes(FLAT.transpose(Image.Transpose.ROTATE_90), kind, exif=exif, quality=95)


SAVED = {
    "colour": lambda: as_bytes(FLAT.convert("RGB")),
    "palette": lambda: as_bytes(FLAT.convert("P")),
    "transparent": lambda: as_bytes(ink_on_nothing("black")),
    "16 bits": lambda: as_bytes(Image.fromarray(np.asarray(FLAT).astype(np.uint16) * 257)),
    "12 of 16 bits": lambda: as_bytes(Image.fromarray(np.asarray(FLAT).astype(np.uint16) * 16), "TIFF"),
    "TIFF": lambda: as_bytes(FLAT, "TIFF", compression="tiff_lzw"),
    "WebP": lambda: as_bytes(FLAT, "WEBP", lossless=True),
    "CMYK": lambda: as_bytes(FLAT.convert("CMYK"), "JPEG", quality=95),
    "turned JPEG": lambda: turned_by_exif("JPEG"),
    "turned PNG": lambda: turned_by_exif("PNG"),
    "turned WebP": lambda: turned_by_exif("WEBP"),
}


@pytest.mark.parametrize("saved", SAVED.values(), ids=SAVED)
def test_a_picture_reads_the_same_however_it_was_saved(saved):
    pixels = read_picture(saved()).pixels
    assert pixels.size == complex(*FLAT.size)
    assert np.abs(pixels.colours(WHOLE, FLAT.size)[..., 0].astype(int) - FLAT).mean() < 1
    stored, size_px = pixels.picture(WHOLE)
    shown = decoded(stored)
    assert size_px == (shown.width(), shown.height()) == FLAT.size
    assert shown.pixelColor(40, 100).lightness() < 30  # The west wall.


def test_white_lines_on_nothing_are_put_on_black():
    grey = read_picture(as_bytes(ink_on_nothing("white"))).pixels.colours(WHOLE, FLAT.size)[..., 0]
    assert np.abs(grey.astype(int) - ImageOps.invert(FLAT)).max() <= 1


def test_a_tiff_has_pages(tmp_path):
    FLAT.save(path := tmp_path / "scans.tif", save_all=True, append_images=[FLAT.reduce(2)])
    assert (page_count(path), read_sheet(path, page=2).pixels.size) == (2, 160 + 120j)
    for page in (0, 3):
        with pytest.raises(InputError, match=f"no page {page}: it has pages 1 to 2"):
            read_sheet(path, page=page)


@pytest.mark.parametrize("mark", [{254: 1}, {254: 4}, {255: 2}], ids=["reduced", "mask", "reduced, the old way"])
def test_a_tiffs_reduced_copies_and_masks_are_no_pages(tmp_path, mark):
    with TiffImagePlugin.AppendingTiffWriter(path := tmp_path / "scans.tif", new=True) as file:
        for image, tags in ((FLAT.reduce(8), mark), (FLAT, {}), (FLAT.reduce(4), mark), (FLAT.reduce(2), {254: 2})):
            image.save(file, "TIFF", tiffinfo=tags)
            file.newFrame()
    assert [read_sheet(path, page=1 + n).pixels.size for n in range(page_count(path))] == [320 + 240j, 160 + 120j]


@pytest.mark.parametrize("kind", ["TIFF", "PNG", "JPEG"])
@pytest.mark.parametrize("is_turned", [False, True])
def test_pixels_that_are_not_square_are_stretched(kind, is_turned):
    fax, dpi, exif = FLAT.reduce((1, 2)), (200, 100), Image.Exif()
    if is_turned:
        fax, dpi, exif[0x0112] = fax.transpose(Image.Transpose.ROTATE_90), (100, 200), 6
    sheet = read_picture(as_bytes(fax, kind, dpi=dpi, exif=exif))
    assert (sheet.pixels.size, "not square" in sheet.notes[-1]) == (complex(*FLAT.size), True)
    shown = decoded(sheet.pixels.picture(WHOLE)[0])
    assert ((shown.width(), shown.height()), shown.pixelColor(40, 100).lightness() < 30) == (FLAT.size, True)


def test_too_many_pixels_are_refused():
    with pytest.raises(InputError, match="past the limit"):
        read_picture(as_bytes(Image.new("1", (20_000, 20_000))))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF", "WEBP"])
def test_half_a_file_is_refused(kind):
    data = as_bytes(FLAT, kind)
    with pytest.raises(InputError, match="damaged"):
        read_picture(data[: len(data) // 2])


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF", "WEBP"])
@given(place=st.integers(0, 200), value=st.integers(0, 255))
def test_a_changed_byte_gives_a_picture_or_a_message(kind, place, value):
    data = bytearray(as_bytes(FLAT, kind))
    data[place] = value
    try:
        assert read_picture(bytes(data)).pixels.size.real > 0
    except InputError as error:
        assert "damaged" in str(error) or "limit" in str(error)
