"""The stored form of a `Schedule`, read into and written from its fields."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from json.decoder import JSONObject  # type: ignore[attr-defined]
from json.scanner import py_make_scanner  # type: ignore[attr-defined]
from typing import Any

from .files import FilePath, InputError, read_text
from .solution import Placement, Segment

FORMAT = 1


def dumps(fields: Mapping[str, Any]) -> str:
    """One line for each interval, so that the file reads and compares well."""
    rows = []
    for index, (name, p) in enumerate(zip(fields["names"], fields["placements"], strict=True)):
        row = {"id": index, "name": name, "start": p and p.start, "end": p and p.end, "present": bool(p)}
        if p and p.size != p.end - p.start:
            row["size"] = p.size
        rows.append("\n    " + json.dumps(row))
    head = {"format": FORMAT, "status": fields["status"], "objective": fields["objective"]}
    others = {"values": dict(fields["variables"])} | {k: fields[k] for k in ("heights", "orders", "states")}
    lines = [f'"{key}": {json.dumps(value)}' for key, value in head.items()]
    lines.append(f'"intervals": [{",".join(rows)}\n  ]')
    lines += [f'"{key}": {json.dumps(value)}' for key, value in others.items() if value]
    return "{\n  " + ",\n  ".join(lines) + "\n}\n"


class _Object(dict[str, Any]):
    """A JSON object that knows where it begins, and a key that it had twice."""

    position = 0
    repeated: str | None = None


def _parse(text: str) -> Any:
    def gather(pairs: list[tuple[str, Any]]) -> _Object:
        found = _Object()
        for key, value in pairs:
            found.repeated = key if key in found else found.repeated
            found[key] = value
        return found

    def located(text_and_position: tuple[str, int], *rest: Any) -> tuple[_Object, int]:
        found, end = JSONObject(text_and_position, *rest)
        found.position = text_and_position[1]
        return found, end

    decoder: Any = json.JSONDecoder(object_pairs_hook=gather)
    decoder.parse_object = located
    decoder.scan_once = py_make_scanner(decoder)
    return decoder.decode(text)


class _Reader:
    def __init__(self, path: FilePath) -> None:
        self.path, self.text = path, read_text(path)

    def refuse(self, where: Any, cause: str) -> InputError:
        return InputError(self.path, self.text.count("\n", 0, getattr(where, "position", 0)) + 1, cause)

    def mapping(self, value: Any, where: Any, what: str) -> _Object:
        if not isinstance(value, _Object):
            raise self.refuse(where, f"{what} must be an object, not {value!r:.40}")
        if value.repeated is not None:
            raise self.refuse(value, f'the key "{value.repeated}" is given twice')
        return value

    def sequence(self, value: Any, where: Any, what: str) -> list[Any]:
        if not isinstance(value, list):
            raise self.refuse(where, f"{what} must be a list, not {value!r:.40}")
        return value

    def whole(self, value: Any, where: Any, what: str) -> int:
        if type(value) is int or (type(value) is float and value.is_integer()):
            return int(value)
        raise self.refuse(where, f"{what} must be a whole number, not {json.dumps(value):.40}")

    def wholes(self, value: Any, where: Any, what: str) -> tuple[int, ...]:
        return tuple(self.whole(item, where, what) for item in self.sequence(value, where, what))

    def placement(self, row: _Object) -> Placement | None:
        present = row.get("present", True)
        if not isinstance(present, bool):
            raise self.refuse(row, f'"present" must be true or false, not {present!r:.40}')
        if not present:
            return None
        start, end = (self.whole(row.get(key), row, f'"{key}"') for key in ("start", "end"))
        if end < start:
            raise self.refuse(row, f"the end {end} is before the start {start}")
        return Placement(start, end, self.whole(row.get("size", end - start), row, '"size"'))

    def intervals(self, top: _Object, by_name: bool) -> list[_Object]:
        rows = self.sequence(top.get("intervals"), top, '"intervals"')
        by_id: dict[int, _Object] = {}
        for position, item in enumerate(rows):
            row = self.mapping(item, top, "an interval")
            index = self.whole(row.get("id", position), row, '"id"')
            if index in by_id or index < 0 or (index >= len(rows) and not by_name):
                raise self.refuse(row, f"the id {index} is repeated, or outside 0..{len(rows) - 1}")
            if not isinstance(row.get("name"), str | None):
                raise self.refuse(row, '"name" must be text or null')
            by_id[index] = row
        return [by_id[index] for index in sorted(by_id)]

    def segment(self, value: Any, top: _Object) -> Segment:
        numbers = self.wholes(value, top, 'a segment of "states"')
        if len(numbers) != 3:
            raise self.refuse(top, 'a segment of "states" must be [start, end, state]')
        return Segment(*numbers)

    def objective(self, top: _Object) -> Any:
        value = top.get("objective")
        if isinstance(value, list):
            return self.wholes(value, top, '"objective"')
        if value is None or type(value) is int or (type(value) is float and math.isfinite(value)):
            return value
        raise self.refuse(top, f'"objective" must be a number or null, not {value!r:.40}')


def load(path: FilePath, *, by_name: bool = False) -> dict[str, Any]:
    """The fields of the schedule. With `by_name`, names alone tell the intervals apart, so ids may be missing."""
    reader = _Reader(path)
    try:
        parsed = _parse(reader.text)
    except json.JSONDecodeError as error:
        raise InputError(path, error.lineno, f"not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(path, 1, "not a schedule: nested too deeply, or a number is too long") from None
    top = reader.mapping(parsed, None, "a schedule")
    if "format" not in top:
        raise reader.refuse(top, 'not a schedule: the key "format" is missing')
    if (version := reader.whole(top["format"], top, '"format"')) != FORMAT:
        raise reader.refuse(top, f"this release reads format {FORMAT}, and the file has format {version}")
    if not isinstance(top.get("status"), str | None):
        raise reader.refuse(top, '"status" must be text or null')
    rows = reader.intervals(top, by_name)
    values = reader.mapping(top.get("values", _Object()), top, '"values"')
    orders, states = (reader.sequence(top.get(key, []), top, f'"{key}"') for key in ("orders", "states"))
    return {
        "names": tuple(row.get("name") for row in rows),
        "placements": tuple(map(reader.placement, rows)),
        "variables": tuple((key, reader.whole(v, values, f'"{key}"')) for key, v in values.items()),
        "heights": reader.wholes(top.get("heights", []), top, '"heights"'),
        "orders": tuple(reader.wholes(order, top, '"orders"') for order in orders),
        "states": tuple(
            tuple(reader.segment(segment, top) for segment in reader.sequence(segments, top, '"states"'))
            for segments in states
        ),
        "status": top.get("status"),
        "objective": reader.objective(top),
    }
