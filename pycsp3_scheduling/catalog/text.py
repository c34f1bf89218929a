"""The numbers of an instance file, each with its line, however the file was saved."""

from __future__ import annotations

import os
import re
import warnings
from fractions import Fraction
from typing import NamedTuple, NoReturn

from ..problem.files import FilePath, InputError, read_text

LARGEST = 2**30 - 1

# A spreadsheet's #N/A or #REF! stands for a lost number, and is no comment.
_COMMENT = re.compile(r"(#(?!N/A\b|NAME\?|(REF|VALUE|NUM|NULL|DIV/0)!)|//).*")
_WORD = re.compile(r"[^\s;\"\[\]\ufeff\u200b\x1a]+")
_NUMBER = re.compile(r"[-+]?(\d{1,18}([.,]\d{0,100})?|[.,]\d{1,100})([eE][-+]?\d{1,2})?", re.ASCII)

# A model multiplies its costs by 10 for each decimal, and they must stay below 2⁶³.
_COST_DECIMALS = 12
# A program that prints 0.3 as 0.30000000000000004 errs by less than this share.
_FLOAT_NOISE = Fraction(1, 10**15)


def _is_number(word: str) -> bool:
    return word.isdigit() or _NUMBER.fullmatch(word) is not None


class Row(NamedTuple):
    """`unfinished` marks a last line with no line end."""

    line: int
    words: list[str]
    unfinished: bool = False

    @property
    def text(self) -> str:
        return " ".join(self.words)

    @property
    def numeric(self) -> bool:
        return all(map(_is_number, self.words))

    @property
    def prose(self) -> bool:
        """Text for the reader, as opposed to a row of numbers with a slip in it."""
        return not _is_number(self.words[0]) and 2 * sum(map(_is_number, self.words)) <= len(self.words)


def rows_of(path: FilePath) -> list[Row]:
    """The lines that hold something, without comments. Blanks, semicolons and brackets part the words."""
    lines = read_text(path).replace("\u2212", "-").split("\n")
    rows = [Row(k, words) for k, line in enumerate(lines, 1) if (words := _WORD.findall(_COMMENT.sub("", line)))]
    data = [row for row in rows if row.words[0][0].isdigit()]
    if all(word.endswith(",") for row in data for word in row.words[:-1]) and any("," in row.words[0] for row in data):
        rows = [Row(row.line, words) for row in rows if (words := row.text.replace(",", " ").split())]
    if rows and rows[-1].line == len(lines):
        rows[-1] = rows[-1]._replace(unfinished=True)
    return rows


class Numbers:
    """Reads the words of some rows in turn. Each error names the file, the line, and what was expected."""

    def __init__(self, path: FilePath, rows: list[Row], *, titled: bool = True) -> None:
        """Text before the first row of numbers is a title."""
        start = next((k for k, row in enumerate(rows) if row.numeric), len(rows)) if titled else 0
        self.path, self.rows = path, rows[start:]
        self._row = self._word = 0
        self.line = rows[-1].line if rows and not self.rows else 1
        self.captioned = False  # whether Taillard's caption stands above the rows
        self.text_below: Row | None = None
        self.doubts: dict[str, int] = {}  # what was read in one of two possible ways, and on which line

    def fail(self, cause: str, line: int | None = None) -> NoReturn:
        raise InputError(self.path, line or self.line, cause)

    def doubt(self, text: str, line: int | None = None) -> None:
        self.doubts.setdefault(text, line or self.line)

    def warn_of_doubts(self) -> None:
        for text, line in self.doubts.items():
            warnings.warn(f"{os.fspath(self.path)}:{line}: {text}", stacklevel=2)

    @property
    def left(self) -> int:
        return sum(len(row.words) for row in self.rows[self._row :]) - self._word

    @property
    def rows_left(self) -> list[Row]:
        return self.rows[self._row :]

    def word(self, what: str) -> str:
        if self._row == len(self.rows):
            if below := self.text_below:
                self.fail(f"{what} is expected, and not {below.text[:30]!r}: a count may be wrong", below.line)
            self.fail(f"the file ends where {what} is expected: it is cut short, or a count is wrong")
        row = self.rows[self._row]
        self.line, self._word = row.line, self._word + 1
        found = row.words[self._word - 1]
        if self._word == len(row.words):
            self._row, self._word = self._row + 1, 0
        return found

    def decimal(self, what: str, least: int = 0) -> Fraction:
        word = self.word(what)
        if not _NUMBER.fullmatch(word):
            self.fail(f"{what} must be a number, not {word[:30]!r}")
        value = Fraction(word.replace(",", "."))
        if not least <= value <= LARGEST:
            self.fail(f"{what} is {word}, outside {least}..{LARGEST}")
        return value

    def cost(self, what: str) -> Fraction:
        exact = self.decimal(what)
        rounded = round(exact, _COST_DECIMALS)
        if abs(rounded - exact) > exact * _FLOAT_NOISE:
            self.doubt(f"costs are rounded to {_COST_DECIMALS} decimals")
        return rounded

    def whole(self, what: str, least: int = 0, most: int = LARGEST) -> int:
        word = self.word(what)
        if re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", word):
            self.fail(f"{what} is {word}, which may be thousands or a decimal: write it in digits alone")
        value: int | Fraction | None = None
        if _NUMBER.fullmatch(word):
            value = int(word) if word.isdigit() else Fraction(word.replace(",", "."))
        if value is None or value.denominator != 1:
            self.fail(f"{what} must be a whole number, not {word[:30]!r}")
        if not least <= value <= most:
            self.fail(f"{what} is {word}, outside {least}..{most}")
        return int(value)

    def count(self, what: str, least: int = 1) -> int:
        return self.whole(f"the number of {what}", least, 1_000_000)

    def end_of_line(self, what: str) -> None:
        if self._word:
            self.fail(f"the line goes on after {what}: a count is wrong, or it has a number too many")

    def row(self, what: str, count: int) -> None:
        """Announces a line of this many numbers."""
        if self._row < len(self.rows) and len(self.rows[self._row].words) - self._word != count:
            found = self.rows[self._row]
            self.fail(f"{what} needs {count} numbers, and the line has {len(found.words) - self._word}", found.line)

    def skip_line(self) -> None:
        while self._word:
            self.word("the rest of the header")

    def skip_prose(self) -> None:
        while self._row < len(self.rows) and self.rows[self._row].prose:
            self._row += 1

    def end(self) -> None:
        if self._row < len(self.rows):
            self.fail("the file goes on after the instance: a count is wrong", self.rows[self._row].line)
