"""Tables as people save them: any usual encoding or separator, title rows, decimal commas, units."""

import csv
import io
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import zip_longest
from pathlib import Path

from planner.bundled import resource_table
from planner.errors import InputError
from planner.formats.files import decode_or_guess, naming, read_bytes
from planner.formats.questions import Answers, Question, listed
from planner.formats.workbooks import sheets_of

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
MAX_TABLE_BYTES = 100_000_000
_SEPARATORS = ",;\t|"
_LINES_TO_SNIFF = 200
_NUMBER = re.compile(r"([+-]?(?:\d[\d.,' ]*|[.,]\d+)(?<! )(?:e[+-]?\d+)?) ?([^\d.,+-]*)", re.IGNORECASE)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}
_BLANKS = frozenset(("", "-", "--", "—", "–", "na", "n/a", "#n/a", "nan", "null", "none", "nd", "n/d", "?"))

Row = tuple[int, tuple[str, ...]]  # Its line in the file, and its cells.


@lru_cache(4096)
def plain(text: str) -> str:
    """Lower-case words without accents or punctuation, for matching headers and units."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    letters = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+|%", letters.lower()))


def _number_parts(cell: str) -> tuple[str, str] | None:
    match = _NUMBER.fullmatch(re.sub("[−–‑]", "-", unicodedata.normalize("NFKC", cell)).lstrip("'"))
    return (re.sub("[' ]", "", match[1]), plain(match[2])) if match else None


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def is_number(cell: str) -> bool:
    return _number_parts(cell) is not None


@dataclass(frozen=True)
class Table:
    headers: tuple[str, ...]
    rows: tuple[Row, ...]
    answers: Answers = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    def without(self, column: int, words: Collection[str]) -> "Table":
        """With these words in a column made blank."""
        gone = {cell for cell in set(self.texts(column)) if plain(cell) in words}
        rows = (
            (line, (*cells[:column], "", *cells[column + 1 :]) if cells[column] in gone else cells)
            for line, cells in self.rows
        )
        return replace(self, rows=tuple(rows)) if gone else self

    def place(self, row: int, column: int) -> str:
        return f"line {self.rows[row][0]}, column {self.headers[column]!r}"

    def texts_of(self, role: str) -> list[str]:
        """Blanks where there is no such column."""
        column = self.column(role)
        return [""] * len(self.rows) if column is None else self.texts(column)

    def numbers_of(self, role: str, quantity: str) -> list[float]:
        column = self.column(role)
        return [math.nan] * len(self.rows) if column is None else self.numbers(column, units_of(quantity))

    def texts(self, column: int) -> list[str]:
        return [cells[column] for _, cells in self.rows]

    def numbers(self, column: int, units: Mapping[str, float] | None = None, required: bool = False) -> list[float]:
        """Blanks are NaN. `units` scales each unit that the header or a cell may name."""
        units = units or {}
        header_scale = next((units[w] for w in reversed(plain(self.headers[column]).split()) if w in units), 1.0)
        values = []
        for row, cell in enumerate(self.texts(column)):
            if is_blank(cell) and not required:
                values.append(math.nan)
                continue
            place = self.place(row, column)
            digits, unit = _number_parts(cell) or ("", "")
            value = self._value(digits, place)
            if not math.isfinite(value) or (unit and unit not in units):
                known = f" in {', '.join(units)}" if unit and units else ""
                raise InputError(f"{place}: {cell!r} is not a number{known}" if cell else f"{place} is empty")
            values.append(value * (units[unit] if unit else header_scale))
        return values

    def _value(self, digits: str, place: str) -> float:
        marks = [character for character in digits if character in ".,"]
        if marks and _GROUPED[marks[0]].fullmatch(digits):
            if len(marks) == 1 and marks[0] == "," and not self._decimal_marks:
                raise InputError(f"{place}: the comma in {digits!r} may mark decimals or thousands; use a point")
            if len(marks) > 1 or self._decimal_marks == {".", ","} - {marks[0]}:
                return float(digits.replace(marks[0], ""))
        if len(set(marks)) == 2:
            digits = digits.replace(marks[0], "")
        try:
            return float(digits.replace(",", "."))
        except ValueError:
            return math.nan

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks that the file uses where they cannot be separating thousands."""
        marks = set()
        for _, cells in self.rows:
            for digits, _unit in filter(None, map(_number_parts, cells)):
                mark = next((character for character in reversed(digits) if character in ".,"), None)
                if mark and digits.count(mark) == 1 and not _GROUPED[mark].fullmatch(digits):
                    marks.add(mark)
        return marks

    def columns_named(self, role: str) -> list[int]:
        """The columns whose header, less its unit, is one of the role's names in resources/columns.toml."""
        names, unit_words = resource_table("columns")["names"][role], resource_table("columns")["unit_words"]
        words = ([w for w in plain(header).split() if w not in unit_words] for header in self.headers)
        return [
            column
            for column, (header, kept) in enumerate(zip(self.headers, words, strict=True))
            if " ".join(kept) in names or plain(header) in names
        ]

    def column(self, role: str) -> int | None:
        chosen = self.answers.get("column", {})
        if role in chosen:
            named = [
                column for column, header in enumerate(self.headers) if header.casefold() == chosen[role].casefold()
            ]
            if not named:
                raise InputError(f"there is no column {chosen[role]!r}; there are {listed(self.headers, 12)}")
            return named[0]
        found = [column for column in self.columns_named(role) if self.headers[column] not in chosen.values()]
        if len(found) > 1:
            raise self._question(f"the columns {listed([self.headers[c] for c in found])} could each give {role}", role)
        return found[0] if found else None

    def required(self, role: str) -> int:
        column = self.column(role)
        if column is None:
            raise self._question(f"no column gives {role} (there are {listed(self.headers, 12)})", role)
        return column

    def _question(self, cause: str, role: str) -> Question:
        return Question(cause, "column", [role], [(header, header) for header in self.headers if header])


def units_of(quantity: str) -> dict[str, float]:
    return resource_table("columns")["units"][quantity]


def read_table(path: Path, answers: Answers | None = None) -> Table:
    """Of a workbook, the sheet whose header has the most known names."""
    with naming(path):
        if unknown := set((answers or {}).get("column", ())) - set(resource_table("columns")["names"]):
            raise InputError(
                f"unknown role {unknown.pop()!r}: use one of {', '.join(resource_table('columns')['names'])}"
            )
        guess = ""
        if path.suffix.lower() == ".xlsx":
            rows = max(sheets_of(path), key=lambda sheet: (max(_known_names(sheet), default=0), len(sheet)), default=[])
        else:
            text, guess = decode_or_guess(read_bytes(path, MAX_TABLE_BYTES))
            rows = _text_rows(text)
        doubt = f"{path.name} is not Unicode and was read as {guess}: if names look wrong, save it as UTF-8."
        return replace(_table(rows), answers=answers or {}, warnings=(doubt,) if guess else ())


def _text_rows(text: str) -> list[Row]:
    if "\0" in text.rstrip("\0"):
        raise InputError("the file is not a text table: save it as CSV or .xlsx")
    text = text.rstrip("\0\x1a")
    declared = re.match(r'"?sep=(.)"?\s*?[\r\n]', text)
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda each: _fit(text, each))
    try:
        rows = list(_split(text, separator))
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
    body = []
    for line, cells in rows[start + 1 :]:
        if cells == headers or _is_remark(cells, width, last=line == rows[-1][0]):
            continue
        if any(cells[len(headers) :]):
            raise InputError(f"line {line} has more cells than the header: is a decimal comma splitting numbers?")
        body.append((line, (cells + ("",) * width)[:width]))
    if not body:
        raise InputError("the table has a header but no rows")
    return Table(headers[:width], tuple(body))


def _is_units(cells: tuple[str, ...]) -> bool:
    """A second header row. It has no numbers, and names at least one unit."""
    unit_words = resource_table("columns")["unit_words"]
    return not any(map(is_number, cells)) and any(plain(cell) in unit_words for cell in cells)


def _is_remark(cells: tuple[str, ...], width: int, last: bool) -> bool:
    """A footnote, or a closing line of totals."""
    lone_sentence = width > 1 and not any(cells[1:]) and len(cells[0].split()) > 2
    return lone_sentence or (
        last and not all((*cells, "")[1:3]) and plain(cells[0]) in ("total", "totals", "totais", "totales")
    )


def _known_names(rows: list[Row]) -> list[int]:
    return [
        sum(bool(Table(cells, ()).columns_named(role)) for role in resource_table("columns")["names"])
        for _, cells in rows[:30]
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
