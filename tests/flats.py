"""One flat whose walls are known, as a picture and as a PDF. It shares no code with the training plans."""

import io
import math

import numpy as np
import pytest
import shapely
from PIL import Image, ImageDraw, ImageFont
from scipy.spatial.transform import Rotation

WIDTH_M, DEPTH_M, MARGIN_M = 12, 8, 2
SHEET_M = (WIDTH_M + 2 * MARGIN_M, DEPTH_M + 2 * MARGIN_M)
OUTER_M, INNER_M, DOOR_M = 0.3, 0.12, 0.85
OUTER = [((0, 0), (12, 0)), ((12, 0), (12, 8)), ((12, 8), (0, 8)), ((0, 8), (0, 0))]
INNER = [((4, 0), (4, 8)), ((4, 4.5), (12, 4.5)), ((8, 4.5), (8, 8)), ((8.5, 0), (8.5, 4.5))]
DOORS = [(4 + 2j, 1j), (5.5 + 4.5j, 1), (9.8 + 4.5j, 1), (8.5 + 1j, 1j), (5.5 + 0j, 1)]  # Hinge and heading.
WINDOWS = [(1.2 + 0j, 1), (9.5 + 0j, 1), (1.2 + 8j, 1), (5.2 + 8j, 1), (9.2 + 8j, 1)]
WINDOW_M = 1.5
ROOM_POINTS_M = [(2, 4), (6.2, 2.6), (10.2, 2.6), (6, 6.5), (10, 6.5)]
M_PER_POINT = 0.0254 / 72


def _xy(points):
    return [(point.real, point.imag) for point in points]


def bodies():
    """The walls' faces, with the openings cut out."""
    walls = [
        shapely.LineString(line).buffer(thickness_m / 2, cap_style="square" if lines is OUTER else "flat")
        for lines, thickness_m in ((OUTER, OUTER_M), (INNER, INNER_M))
        for line in lines
    ]
    gaps = [
        shapely.LineString(_xy([at, at + way * width_m])).buffer(0.2, cap_style="flat")
        for each, width_m in ((DOORS, DOOR_M), (WINDOWS, WINDOW_M))
        for at, way in each
    ]
    return list(shapely.union_all(walls).difference(shapely.union_all(gaps)).geoms)


def symbols():
    swings = [at + way * DOOR_M * np.exp(1j * np.linspace(0, math.pi / 2, 13)) for at, way in DOORS]
    leaves = [[at, at + 1j * way * DOOR_M] for at, way in DOORS]
    panes = [
        [at + 1j * way * aside, at + way * (WINDOW_M + 1j * aside)] for at, way in WINDOWS for aside in (-0.15, 0, 0.15)
    ]
    return [_xy(each) for each in (*swings, *leaves, *panes)]


def flat_picture(px_per_m=50, hollow=False):
    fine = 3 * px_per_m
    image = Image.new("L", (SHEET_M[0] * fine, SHEET_M[1] * fine), 255)
    draw = ImageDraw.Draw(image)

    def in_px(points):
        return [((x + MARGIN_M) * fine, (SHEET_M[1] - MARGIN_M - y) * fine) for x, y in points]

    for body in bodies():
        draw.polygon(in_px(body.exterior.coords), None if hollow else 0)
        draw.line(in_px(body.exterior.coords), 0, round(0.025 * fine))
    for line in symbols():
        draw.line(in_px(line), 0, round(0.016 * fine))
    return image.reduce(3)


def write(image, words, centre_px, size_px=18, turn_deg=0, font="DejaVuSans.ttf"):
    try:
        face = ImageFont.truetype(font, size_px)
    except OSError:
        pytest.skip(f"needs the font {font}")
    mask = Image.new("L", (side_px := size_px * (len(words) + 2), side_px))
    ImageDraw.Draw(mask).text((side_px / 2, side_px / 2), words, 255, face, "mm", align="center")
    image.paste("black", [round(each - side_px / 2) for each in centre_px], mask.rotate(turn_deg, Image.BICUBIC))
    return image


def photographed(image, pitch_deg=28, yaw_deg=-14, size_px=(1200, 900)):
    """By a pinhole camera, on a dark table, in an uneven light. Also where a pixel of the image comes to lie."""
    turn = Rotation.from_euler("xyz", [pitch_deg, yaw_deg, 4], degrees=True).as_matrix()
    camera = np.array([[1000, 0, size_px[0] / 2], [0, 1000, size_px[1] / 2], [0, 0, 1]])
    centred = np.array([[1, 0, -image.width / 2], [0, 1, -image.height / 2], [0, 0, 1]])
    matrix = camera @ np.column_stack([turn[:, :2], [0, 0, 1.15 * image.width]]) @ centred
    back = np.linalg.inv(matrix)
    seen = image.convert("RGB").transform(
        size_px, Image.PERSPECTIVE, (back / back[2, 2]).flat[:8], Image.BICUBIC, fillcolor="#504030"
    )
    light = np.add.outer(np.linspace(0.15, 0, size_px[1]), np.linspace(0.5, 0.8, size_px[0]))[..., None] * [
        1,
        0.96,
        0.88,
    ]
    photo = np.random.default_rng(0).normal(np.asarray(seen) * light + 15, 2).clip(0, 255).astype(np.uint8)

    def place(column, row):
        x, y, w = matrix @ [column, row, 1]
        return x / w, size_px[1] - y / w

    return Image.fromarray(photo), place


def as_bytes(image, kind="PNG", **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def path(points, paint="S"):
    return " ".join(f"{x:.4f} {y:.4f} {'l' if k else 'm'}" for k, (x, y) in enumerate(points)) + f" {paint}\n"


def text(words, x, y, size=0.3):
    return f"BT /F {size} Tf {x - 0.28 * size * len(words):.4f} {y} Td ({words}) Tj ET\n"


def flat_content(dimensions=True, words=(), ratio=100, east_m=0):
    """PDF operators. At 1:100 the flat and its margin are 160 × 120 mm."""
    points_per_m = 1 / ratio / M_PER_POINT
    content = f"q {points_per_m} 0 0 {points_per_m} 0 0 cm 1 0 0 1 {MARGIN_M + east_m} {MARGIN_M} cm 0.016 w\n"
    content += "".join(path(body.exterior.coords, "f") for body in bodies()) + "".join(map(path, symbols()))
    for start, end in ((0, 4), (4, 8.5), (8.5, 12)) if dimensions else ():
        content += path([(start, 9), (end, 9)]) + text(f"{end - start:.2f} m", (start + end) / 2, 9.1)
        content += "".join(path([(x, 8.7), (x, 9.2)]) for x in (start, end))
    return content + "".join(text(*each) for each in words) + "Q\n"


def pdf(
    *contents,
    size_pt=(SHEET_M[0] / 100 / M_PER_POINT, SHEET_M[1] / 100 / M_PER_POINT),
    page="",
    form="",
    trailer="",
    layers=("A-WALL", ""),
    shown="",
):
    """A page for each content. Each may use the font /F, the layers /L and /M, and the form /X."""

    def stream(content, entries=""):
        return f"<< {entries} /Length {len(content)} >>\nstream\n{content}\nendstream"

    resources = "/Resources << /Font << /F 3 0 R >> /XObject << /X 4 0 R >> /Properties << /L 5 0 R /M 6 0 R >> >>"
    kids = " ".join(f"{7 + 2 * k} 0 R" for k in range(len(contents)))
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R /OCProperties << /OCGs [5 0 R 6 0 R] /D << {shown} >> >> >>",
        f"<< /Type /Pages /Count {len(contents)} /Kids [{kids}] >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
        stream(form, f"/Subtype /Form /BBox [0 0 900 900] /Matrix [2 0 0 2 0 0] {resources}" * bool(form)),
        *(f"<< /Type /OCG /Name ({name}) >>" for name in layers),
    ]
    for content in contents:
        box = f"/MediaBox [0 0 {size_pt[0]} {size_pt[1]}]"
        objects += [f"<< /Type /Page /Parent 2 0 R {box} {page} {resources} /Contents {len(objects) + 2} 0 R >>"]
        objects += [stream(content)]
    file, table = "%PDF-1.5\n", ""
    for number, body in enumerate(objects, 1):
        table += f"{len(file):010} 00000 n \n"
        file += f"{number} 0 obj\n{body}\nendobj\n"
    count = len(objects) + 1
    ending = f"trailer\n<< /Size {count} /Root 1 0 R {trailer} >>\nstartxref\n{len(file)}\n%%EOF"
    return f"{file}xref\n0 {count}\n0000000000 65535 f \n{table}{ending}".encode("latin-1")


def lines_of(floor):
    """In the flat's own metres."""
    return shapely.linestrings(
        np.array([(wall.start_m, wall.end_m) for wall in floor.walls]) + floor.origin_m - MARGIN_M
    )


def furthest_off_m(floor):
    """Between the walls found and the true centre lines, either way."""
    found, true = shapely.multilinestrings(lines_of(floor)), shapely.multilinestrings(OUTER + INNER)
    return shapely.hausdorff_distance(found, true, densify=0.05)
