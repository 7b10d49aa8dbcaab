"""A table's cells and what its columns mean, whatever the language, decimal mark and units."""

import math
import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from planner.bundled import resource_table
from planner.errors import InputError
from planner.formats.questions import Answers, Question, listed
from planner.propagation.scene import Floats

_WEAKER_THAN_ANY_FLOOR = -20  # No building has so many basements, and no survey a stronger signal throughout.
_NUMBER = re.compile(r"([+-]?(?:\d[\d.,' ]*|[.,]\d+)(?<! )(?:e[+-]?\d+)?) ?([^\d.,+-]*)", re.IGNORECASE)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}
_BLANKS = frozenset(("", "-", "--", "—", "–", "na", "n/a", "#n/a", "nan", "null", "none", "nd", "n/d", "?"))

Row = tuple[int, tuple[str, ...]]  # Its line in the file, and its cells.


@lru_cache(4096)
def plain_words(text: str) -> str:
    """Lower-case words without accents or punctuation, for matching headers and units."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    letters = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+|%", letters.lower()))


def _number_parts(cell: str) -> tuple[str, str] | None:
    match = _NUMBER.fullmatch(re.sub("[−–‑]", "-", unicodedata.normalize("NFKC", cell)).lstrip("'"))
    return (re.sub("[' ]", "", match[1]), plain_words(match[2])) if match else None


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def is_number(cell: str) -> bool:
    return _number_parts(cell) is not None


@dataclass(frozen=True)
class Table:
    headers: tuple[str, ...]
    rows: tuple[Row, ...]
    answers: Answers = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)  # Its readers add to them.
    reserved: frozenset[int] = frozenset()  # Columns that have no role, whatever their header.
    _used: set[int] = field(default_factory=set)

    def warnings(self) -> list[str]:
        """Once it has been read: the doubts, and the columns that nothing asked for."""
        unused = [
            header
            for column, header in enumerate(self.headers)
            if column not in self._used and not all(map(is_blank, self.peek(column)))
        ]
        return list(dict.fromkeys(self.doubts)) + [f"Columns that were not used: {listed(unused, 12)}."] * bool(unused)

    def holds_signals(self, column: int) -> bool:
        """Whether its numbers are mostly such as only dBm are."""
        wholes = (re.match(r"[+-]?\d{1,4}", parts[0]) for parts in map(_number_parts, set(self.peek(column))) if parts)
        values = [int(each[0]) for each in wholes if each and int(each[0]) not in (0, 100)]
        return 2 * sum(-200 <= each <= _WEAKER_THAN_ANY_FLOOR for each in values) > len(values)

    def without(self, column: int, words: Collection[str]) -> "Table":
        """With these words in a column made blank."""
        gone = {cell for cell in set(self.texts(column)) if plain_words(cell) in words}
        rows = (
            (line, (*cells[:column], "", *cells[column + 1 :]) if cells[column] in gone else cells)
            for line, cells in self.rows
        )
        return replace(self, rows=tuple(rows)) if gone else self

    def place(self, row: int, column: int) -> str:
        return f"line {self.rows[row][0]}, column {self.headers[column]!r}"

    def within(self, column: int, quantity: str, low: float, high: float) -> Floats:
        values = np.array(self.numbers(column, units_of(quantity)))
        for row in np.flatnonzero((values < low) | (values > high))[:1]:
            raise InputError(f"{self.place(row, column)}: {values[row]:g} is not from {low:g} to {high:g}")
        return values

    def texts_of(self, role: str) -> list[str]:
        """Blanks where there is no such column."""
        column = self.column(role)
        return [""] * len(self.rows) if column is None else self.texts(column)

    def numbers_of(self, role: str, quantity: str) -> list[float]:
        column = self.column(role)
        return [math.nan] * len(self.rows) if column is None else self.numbers(column, units_of(quantity))

    def texts(self, column: int) -> list[str]:
        self._used.add(column)
        return self.peek(column)

    def peek(self, column: int) -> list[str]:
        """A column's cells, without its counting as used."""
        return [cells[column] for _, cells in self.rows]

    def numbers(self, column: int, units: Mapping[str, float] | None = None, required: bool = False) -> list[float]:
        """Blanks are NaN. `units` scales each unit that the header or a cell may name."""
        units = units or {}
        header_scale = next((units[w] for w in reversed(plain_words(self.headers[column]).split()) if w in units), 1.0)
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
        words = ([w for w in plain_words(header).split() if w not in unit_words] for header in self.headers)
        return [
            column
            for column, (header, kept) in enumerate(zip(self.headers, words, strict=True))
            if (" ".join(kept) in names or plain_words(header) in names)
            and column not in self.reserved
            and self._suits(role, column, " ".join(kept))
        ]

    def _suits(self, role: str, column: int, name: str) -> bool:
        """A "level" is a floor or a signal, and only its values tell which."""
        if not self.rows or role not in ("floor", "signal") or name not in resource_table("columns")["floor_or_signal"]:
            return True
        return self.holds_signals(column) == (role == "signal")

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
