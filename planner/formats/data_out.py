"""Figures for other programs: a map's values, and the access points as a table or a drawing."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from planner.formats.files import replacing, write_bytes
from planner.plan.document import Plan
from planner.plan.installation.bill import bill, item_name
from planner.plan.network import AccessPoint
from planner.plan.options.work import Task, instructions
from planner.plan.text import file_stem, one_line
from planner.propagation.scene import Floats, Grid, Mask

ACCESS_POINT_LAYER = "WIFI-ACCESS-POINTS"
_ACCESS_POINT_COLUMNS = (
    "ap x_m y_m z_m floor frequency_mhz tx_power_dbm channel width_mhz standard streams "
    "antenna azimuth_deg tilt_deg beamwidth_deg gain_dbi maker model mount note"
)
_SYMBOL_RADIUS_M, _TEXT_HEIGHT_M = 0.3, 0.3
_NEEDS_APOSTROPHE = re.compile(r"[=+\-@#'`\s]")
_INSUNITS = {0.0254: 1, 0.3048: 2, 0.001: 4, 0.01: 5, 1.0: 6}


def floor_paths(plan: Plan, floors: Sequence[int], path: Path) -> list[Path]:
    """Several floors get a file each, named after them."""
    if len(floors) == 1:
        return [path]
    return [path.with_stem(f"{path.stem} {floor} {file_stem(plan.floors[floor].name)}".strip()) for floor in floors]


def write_map_values(path: Path, name: str, grid: Grid, values: Floats, wanted: Mask) -> None:
    """`name` heads the values' column. Where there is no value, CSV has a blank and NPZ has NaN."""
    values = np.where(np.isfinite(values), values, np.nan)
    with replacing(path) as scratch, scratch.open("wb") as file:
        if path.suffix.lower() == ".npz":
            np.savez_compressed(file, values=values, x_m=grid.x_m, y_m=grid.y_m, in_area=wanted, name=name)
            return
        file.write(f"x_m,y_m,{name},in_area\r\n".encode())
        x_texts = [f"{x_m:.3f}" for x_m in grid.x_m]
        for y_m, row, inside in zip(grid.y_m.tolist(), values, wanted, strict=True):
            cells = zip(x_texts, row.tolist(), inside.tolist(), strict=True)
            file.write(
                "".join(f"{x},{y_m:.3f},{value:.2f},{counts:d}\r\n" for x, value, counts in cells)
                .replace("nan", "")
                .encode()
            )


def as_text(name: str) -> str:
    """An apostrophe keeps a spreadsheet from running it as a formula."""
    return f"'{name}" if _NEEDS_APOSTROPHE.match(name) else name


def as_typed(cell: str) -> str:
    """The reverse of `as_text`."""
    return cell[1:] if cell.startswith("'") and _NEEDS_APOSTROPHE.match(cell[1:]) else cell


def write_rows(path: Path, rows: Iterable[Iterable[object]]) -> None:
    """Text is quoted wherever a spreadsheet of any country might cut it."""

    def cell(value: object) -> str:
        text = "" if value is None else str(value)
        return '"' + text.replace('"', '""') + '"' if re.search(r'[,;|"\t\r\n]', text) else text

    lines = "".join(",".join(map(cell, row)) + "\r\n" for row in rows)
    write_bytes(path, lines.encode("utf-8-sig"))  # The mark makes spreadsheets read it as Unicode.


def write_access_point_table(plan: Plan, path: Path) -> None:
    """A row for each radio. Only a plan with a mesh has a column for the backhaul."""
    has_mesh = any(each.is_mesh_node for each in plan.access_points)
    rows: list[Iterable[object]] = [_ACCESS_POINT_COLUMNS.split() + ["backhaul"] * has_mesh]
    for each in plan.access_points:
        antenna = each.antenna
        kind = as_text(antenna.pattern.name) if antenna.kind == "pattern" and antenna.pattern else antenna.kind
        place = (as_text(each.name), each.x_m, each.y_m, each.z_m, each.floor)
        aim = (kind, antenna.azimuth_deg, antenna.tilt_deg, antenna.beamwidth_deg)
        unit = (as_text(each.maker), as_text(each.model), each.mount, as_text(each.note), *[each.backhaul] * has_mesh)
        for r in each.radios:
            radio = (r.frequency_mhz, r.eirp_dbm, r.channel, r.width_mhz, f"802.11{r.standard}", r.streams)
            rows.append((*place, *radio, *aim, r.gain_dbi, *unit))
        rows += [(*place, "", "", "", "", "off", "", *aim, "", *unit)] * (not each.radios)
    write_rows(path, rows)


def write_access_point_drawing(plan: Plan, path: Path) -> None:
    """In the source drawing's unit and coordinates. With several floors, each has a layer."""
    import ezdxf

    document = ezdxf.new("R2013", units=_INSUNITS.get(plan.floors[0].metres_per_unit, 0))
    space = document.modelspace()
    for index, floor in enumerate(plan.floors):
        layer, scale = ACCESS_POINT_LAYER + (f"-{index}" if len(plan.floors) > 1 else ""), floor.metres_per_unit
        document.layers.add(layer, color=1)
        for each in (each for each in plan.access_points if each.floor == index):
            drawn = floor.to_drawing(complex(each.x_m, each.y_m))
            x, y = drawn.real, drawn.imag
            space.add_circle((x, y), _SYMBOL_RADIUS_M / scale, dxfattribs={"layer": layer})
            space.add_point((x, y), dxfattribs={"layer": layer})
            label = space.add_text(_dxf_text(each.name), height=_TEXT_HEIGHT_M / scale, dxfattribs={"layer": layer})
            label.set_placement((x + 1.4 * _SYMBOL_RADIUS_M / scale, y - _TEXT_HEIGHT_M / 2 / scale))
    with replacing(path) as scratch:
        document.saveas(scratch)


def _dxf_text(name: str) -> str:
    """In TEXT, %% and ^ start control codes; these are their own escapes."""
    text = one_line(name).replace("^", "^ ")
    return text.replace("%", "%%%") if "%%" in text else text


def write_bill(plan: Plan, path: Path) -> None:
    currency = as_text(plan.report.currency)
    rows = [
        (*map(as_text, (each.item, each.maker, each.model)), each.quantity, each.unit, each.price, each.total, currency)
        for each in bill(plan)
    ]
    write_rows(path, [("item", "maker", "model", "quantity", "unit", "price", "total", "currency"), *rows])


def write_work(plan: Plan, tasks: Iterable[Task], path: Path) -> None:
    def place(own: AccessPoint | None) -> tuple[object, ...]:
        return (as_text(own.name), own.floor, own.x_m, own.y_m, own.z_m, as_text(item_name(own))) if own else ("",) * 6

    ends = [f"{end}_{name}" for end in ("from", "to") for name in ("name", "floor", "x_m", "y_m", "z_m", "item")]
    rows = [
        (e.action, as_text(e.access_point.name), as_text(instructions(plan, e)), *place(e.before), *place(e.after))
        for e in tasks
    ]
    write_rows(path, [("action", "access_point", "text", *ends), *rows])
