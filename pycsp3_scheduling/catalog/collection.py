"""Finds the instances in a file, which may hold several with prose between them."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from ..problem.files import FilePath, InputError
from .text import Numbers, Row, rows_of

Data = TypeVar("Data")

# Taillard's files have a caption above each header, and one above each table.
_HEADER_CAPTION = re.compile(r"(nb|number) of jobs.*seed", re.I)
_TIMES_CAPTION = re.compile(r"(processing )?times ?:?", re.I)
_MACHINES_CAPTION = re.compile(r"machines ?:?", re.I)


def pick(path: FilePath, count: int, instance: int | None) -> int:
    """The position of the wanted instance, which users count from 1."""
    if instance is None and count > 1:
        raise InputError(path, None, f"the file holds {count} instances: choose one, from 1, with --instance")
    if instance is not None and not 1 <= instance <= count:
        raise InputError(path, None, f"there is no instance {instance}: the file holds {count}")
    return (instance or 1) - 1


def read_one(
    path: FilePath, instance: int | None, read: Callable[[Numbers], Data], rows: list[Row] | None = None
) -> Data:
    """Reads the wanted instance with `read`, which must use up all its numbers."""

    def whole(numbers: Numbers) -> Data:
        data = read(numbers)
        numbers.end()
        return data

    blocks = _blocks(path, rows_of(path) if rows is None else rows)
    if len(blocks) > 1:
        # Stray text within an instance splits it in two, and would shift the count. Reading the halves shows it.
        for block in blocks if instance is None else blocks[: max(instance - 1, 0)]:
            if not block.captioned:
                whole(block)
    chosen = blocks[pick(path, len(blocks), instance)]
    data = whole(chosen)
    chosen.warn_of_doubts()
    return data


def _blocks(path: FilePath, rows: list[Row]) -> list[Numbers]:
    """Each run of rows that begins with a row of numbers, and ends at prose or at the next header."""
    first_caption = next((k for k, row in enumerate(rows) if _HEADER_CAPTION.search(row.text)), 0)
    blocks: list[Numbers] = []
    current: Numbers | None = None
    captioned = False
    for row in rows[first_caption:]:
        if _TIMES_CAPTION.fullmatch(row.text):
            if current is not None and len(current.rows) > 1:  # the row above is the next instance's header
                current = Numbers(path, [current.rows.pop()], titled=False)
                blocks.append(current)
        elif _MACHINES_CAPTION.fullmatch(row.text):
            continue
        elif row.prose:
            if current is not None:
                current.text_below = row
            current = None
            captioned = captioned or _HEADER_CAPTION.search(row.text) is not None
        elif current is not None:
            current.rows.append(row)
        elif row.numeric or captioned:
            current = Numbers(path, [row], titled=False)
            current.captioned, captioned = captioned, False
            blocks.append(current)
    if captioned or not blocks:  # nothing follows the text, which reading this block will say
        blocks.append(Numbers(path, rows[-1:] if rows and not rows[-1].numeric else []))
    return blocks
