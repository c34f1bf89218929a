"""The numbers of an instance file, each with its line, however the file was saved."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple, NoReturn

from ..problem.files import FilePath, InputError, read_text

LARGEST = 2**30 - 1

_COMMENT = re.compile(r"(#|//).*")
_WORD = re.compile(r"[^\s;\"\[\]\ufeff\u200b\x1a]+")
_NUMBER = re.compile(r"[-+]?(\d{1,18}([.,]\d{0,12})?|[.,]\d{1,12})", re.ASCII)


class Row(NamedTuple):
    line: int
    words: list[str]

    @property
    def numeric(self) -> bool:
        return all(word.isdigit() or _NUMBER.fullmatch(word) for word in self.words)


def rows_of(path: FilePath) -> list[Row]:
    """The lines that hold something, without comments. Blanks, semicolons and brackets part the words."""
    lines = read_text(path).replace("\u2212", "-").split("\n")
    rows = [Row(k, words) for k, line in enumerate(lines, 1) if (words := _WORD.findall(_COMMENT.sub("", line)))]
    data = [row for row in rows if row.words[0][0].isdigit()]
    if all(word.endswith(",") for row in data for word in row.words[:-1]) and any("," in row.words[0] for row in data):
        rows = [Row(row.line, words) for row in rows if (words := " ".join(row.words).replace(",", " ").split())]
    return rows


class Numbers:
    """Reads the words of some rows in turn. Each error names the file, the line, and what was expected."""

    def __init__(self, path: FilePath, rows: list[Row], *, titled: bool = True) -> None:
        """Text before the first row of numbers is a title."""
        start = next((k for k, row in enumerate(rows) if row.numeric), len(rows)) if titled else 0
        self.path, self.rows = path, rows[start:]
        self._row = self._word = 0
        self.line = rows[-1].line if rows and not self.rows else 1

    def fail(self, cause: str, line: int | None = None) -> NoReturn:
        raise InputError(self.path, line or self.line, cause)

    @property
    def left(self) -> int:
        return sum(len(row.words) for row in self.rows[self._row :]) - self._word

    @property
    def rows_left(self) -> list[Row]:
        return self.rows[self._row :]

    def word(self, what: str) -> str:
        if self._row == len(self.rows):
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

    def whole(self, what: str, least: int = 0, most: int = LARGEST) -> int:
        word = self.word(what)
        if re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", word):
            self.fail(f"{what} is {word}, which may be thousands or a decimal: write it in digits alone")
        digits = re.sub(r"[.,]0*$", "", word)
        if not re.fullmatch(r"[-+]?\d{1,18}", digits, re.ASCII):
            self.fail(f"{what} must be a whole number, not {word[:30]!r}")
        if not least <= int(digits) <= most:
            self.fail(f"{what} is {word}, outside {least}..{most}")
        return int(digits)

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

    def end(self) -> None:
        if self._row < len(self.rows):
            self.fail("the file goes on after the instance: a count is wrong", self.rows[self._row].line)


def pick(path: FilePath, count: int, instance: int | None) -> int:
    """The position of the wanted instance, which users count from 1."""
    if instance is None and count > 1:
        raise InputError(path, None, f"the file holds {count} instances: choose one, from 1, with --instance")
    if instance is not None and not 1 <= instance <= count:
        raise InputError(path, None, f"there is no instance {instance}: the file holds {count}")
    return (instance or 1) - 1
