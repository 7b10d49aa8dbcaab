"""Tables as people save them: any usual encoding or separator, title rows, a row of units, footnotes."""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice, zip_longest
from pathlib import Path

from planner.bundled import resource_table
from planner.errors import InputError
from planner.formats.encodings import decode_or_guess
from planner.formats.files import naming, read_bytes
from planner.formats.questions import Answers, listed
from planner.formats.tables.table import Row, Table, is_blank, is_number, plain_words
from planner.formats.tables.workbooks import sheets_of

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
MAX_TABLE_BYTES = 100_000_000
MAX_ROWS = 1_000_000
_MAX_LINES = 3_000_000  # Empty ones too: a spreadsheet may write a million.
_SEPARATORS = ",;\t|"
_LINES_TO_SNIFF = 200
_TITLE_ROWS = 30
_TOTALS = ("total", "totals", "totais", "totales", "grand total")


def read_table(path: Path, answers: Answers | None = None, max_rows: int = MAX_ROWS, of: str = "rows") -> Table:
    """Of a workbook, the sheet whose header has the most known names."""
    with naming(path):
        if unknown := set((answers or {}).get("column", ())) - set(resource_table("columns")["names"]):
            raise InputError(
                f"unknown role {unknown.pop()!r}: use one of {', '.join(resource_table('columns')['names'])}"
            )
        too_many, warnings = InputError(f"it has more than the limit of {max_rows:,} {of}"), []
        if path.suffix.lower() == ".xlsx":
            sheets = sheets_of(path, max_rows + _TITLE_ROWS, too_many)
            name = max(
                sheets, key=lambda each: (max(_known_names(sheets[each]), default=0), len(sheets[each])), default=""
            )
            rows, others = sheets.get(name, []), [each for each in sheets if each != name and sheets[each]]
            warnings += [f"Only the sheet {listed([name])} was read, and not {listed(others)}."] * bool(others)
        else:
            text, guess = decode_or_guess(read_bytes(path, MAX_TABLE_BYTES))
            if _has_more_rows(text, max_rows + _TITLE_ROWS):
                raise too_many
            rows = _text_rows(text)
            warnings += [f"{path.name} was read as {guess}: if names look wrong, save it as UTF-8."] * bool(guess)
        table = _table(rows)
        if len(table.rows) > max_rows:
            raise too_many
        return replace(table, answers=answers or {}, doubts=[*warnings, *table.doubts])


def _has_more_rows(text: str, most: int) -> bool:
    lines = max(text.count("\n"), text.count("\r"))
    filled = re.finditer(r'[^\s,;|"][^\r\n]*', text)
    return lines > _MAX_LINES or (lines >= most and next(islice(filled, most, None), None) is not None)


def _text_rows(text: str) -> list[Row]:
    if "\0" in text.rstrip("\0"):
        raise InputError("the file is not a text table: save it as CSV or .xlsx")
    text = text.rstrip("\0\x1a")
    declared = re.match(r'"?sep=(.)"?\s*?[\r\n]', text)
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda each: _fit(text, each))
    try:
        rows = [row for row in _split(text, separator) if any(row[1])]
    except csv.Error as error:
        raise InputError(f"the table cannot be read: {error}") from None
    return rows[1:] if declared else rows


def _split(text: str, separator: str) -> Iterable[Row]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=separator != "\t")
    for cells in reader:
        yield reader.line_num, tuple(cell.strip().strip("\u200b\ufeff") for cell in cells)


def _fit(text: str, separator: str) -> tuple[int, int]:
    """How many of the first lines this separator cuts into the same number of cells, then into how many."""
    try:
        head = "\n".join(text[:200_000].splitlines()[:_LINES_TO_SNIFF])
        widths = Counter(len(cells) for _, cells in _split(head, separator) if len(cells) > 1)
    except csv.Error:
        return 0, 0
    return max(((count, width) for width, count in widths.items()), default=(0, 0))


def _table(rows: list[Row]) -> Table:
    rows = [(line, cells) for line, cells in rows if any(cells) and not cells[0].startswith(("# ", "```"))]
    start = _header_row(rows)
    headers = rows[start][1]
    if rows[start + 1 :] and _is_units(rows[start + 1][1]):
        start += 1
        units = zip_longest(headers, rows[start][1], fillvalue="")
        headers = tuple(f"{name} ({unit})" if name and not is_blank(unit) else name for name, unit in units)
    width = max(column for column, header in enumerate(headers) if header) + 1
    body, headless = [], 0
    for line, cells in rows[start + 1 :]:
        if cells == headers or _is_footnote(cells, width):
            continue
        if any(cells[len(headers) :]):
            raise InputError(f"line {line} has more cells than the header: is a decimal comma splitting numbers?")
        headless += any(cells[width:])
        body.append((line, (cells + ("",) * width)[:width]))
    doubts = ["Cells to the right of the last header were not used."] * bool(headless)
    if body and _ends_in_totals(body):
        doubts.append(f"Line {body.pop()[0]} was taken for a line of totals, and left out.")
    if not body:
        raise InputError("the table has a header but no rows")
    return Table(headers[:width], tuple(body), doubts=doubts)


def _is_units(cells: tuple[str, ...]) -> bool:
    """A second header row. It has no numbers, and names at least one unit."""
    unit_words = resource_table("columns")["unit_words"]
    return not any(map(is_number, cells)) and any(plain_words(cell) in unit_words for cell in cells)


def _ends_in_totals(body: list[Row]) -> bool:
    """An access point may be named Total, so the next cells have to be blank or sums."""
    *others, last = (cells for _, cells in body)

    def is_sum(column: int) -> bool:
        try:
            *values, total = (float(cells[column].replace(",", ".") or 0) for cells in (*others, last))
        except ValueError:
            return False
        return math.isclose(sum(values), total, rel_tol=1e-3)

    return plain_words(last[0]) in _TOTALS and any(not last[n] or is_sum(n) for n in range(1, min(len(last), 3)))


def _is_footnote(cells: tuple[str, ...], width: int) -> bool:
    return width > 1 and not any(cells[1:]) and len(cells[0].split()) > 2


def _known_names(rows: list[Row]) -> list[int]:
    return [
        len({tuple(Table(cells, ()).columns_named(role)) for role in resource_table("columns")["names"]} - {()})
        for _, cells in rows[:_TITLE_ROWS]
    ]


def _header_row(rows: list[Row]) -> int:
    """The first row with the most known names; without any, the last row of words before the numbers."""
    known = _known_names(rows)
    if max(known, default=0) >= 2:
        return known.index(max(known))
    numeric = next((index for index, (_, cells) in enumerate(rows) if sum(map(is_number, cells)) >= 2), 0)
    if not numeric:
        raise InputError("no header row with numbers under it was found")
    return numeric - 1
