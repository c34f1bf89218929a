"""Sets of integers as sorted, disjoint, inclusive ranges."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable

Range = tuple[int, int]
Ranges = tuple[Range, ...]

INTERVAL_MIN = 0
INTERVAL_MAX = 2**30 - 1


def union(ranges: Iterable[Range]) -> Ranges:
    """Sort and merge ranges that may overlap, touch or be empty."""
    merged: list[Range] = []
    for lo, hi in sorted(ranges):
        if lo > hi:
            continue
        if merged and lo <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(hi, merged[-1][1]))
        else:
            merged.append((lo, hi))
    return tuple(merged)


def of_values(values: Iterable[int]) -> Ranges:
    return union((value, value) for value in values)


def intersect(left: Ranges, right: Ranges) -> Ranges:
    common: list[Range] = []
    i = j = 0
    while i < len(left) and j < len(right):
        lo, hi = max(left[i][0], right[j][0]), min(left[i][1], right[j][1])
        if lo <= hi:
            common.append((lo, hi))
        if left[i][1] < right[j][1]:
            i += 1
        else:
            j += 1
    return tuple(common)


def subtract(ranges: Ranges, removed: Ranges) -> Ranges:
    if not ranges or not removed:
        return ranges
    starts = [ranges[0][0], *(hi + 1 for _, hi in removed)]
    ends = [*(lo - 1 for lo, _ in removed), ranges[-1][1]]
    return intersect(ranges, union(zip(starts, ends, strict=True)))


def shift(ranges: Ranges, offset: int) -> Ranges:
    return tuple((lo + offset, hi + offset) for lo, hi in ranges)


def hull(ranges: Ranges) -> Range:
    return ranges[0][0], ranges[-1][1]


def count(ranges: Ranges) -> int:
    return sum(hi - lo + 1 for lo, hi in ranges)


def contains(ranges: Ranges, value: int) -> bool:
    position = bisect_right(ranges, value, key=lambda pair: pair[0])
    return position > 0 and value <= ranges[position - 1][1]


def values(ranges: Ranges) -> list[int]:
    return [value for lo, hi in ranges for value in range(lo, hi + 1)]
