"""A run's result, as rows, a table, arrays and a figure."""

from __future__ import annotations

import json
import math
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ._process import ask

if TYPE_CHECKING:
    from numpy.typing import NDArray

_MEMBER = r"(?:\[(?P<place>-?\d+(?:,-?\d+)*)\])?(?:\.(?P<part>re|im))?"


def _without_unknown(row: dict[str, Any]) -> dict[str, Any]:
    """Where nothing is known, the JSON's numbers only mark the observable's range."""
    return row if row.get("known", True) else {**row, "value": math.nan, "error": math.nan}


class Arrays(NamedTuple):
    """The results of one observable.

    The axes are the interaction if that was swept, the time, a map's indices, and a spectrum's
    frequency. `axes` gives the values along each. An operator that is not Hermitian gives complex
    values. A place that has no result, or whose value is not known, holds NaN.
    """

    value: NDArray[Any]
    error: NDArray[Any]
    converged: NDArray[Any]
    axes: dict[str, list[Any]]


@dataclass(frozen=True, repr=False)
class Figure:
    """The engine's figure of a result, which a notebook shows."""

    png: bytes

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        # It is drawn with two pixels to a point. A PNG's width is at byte 16.
        return self.png, {"width": int.from_bytes(self.png[16:20], "big") // 2}


class Result:
    """What `run` returns. It is made from the engine's JSON, such as a file that `save` wrote."""

    def __init__(self, text: str, interrupted: bool = False) -> None:
        self._text = text
        #: The whole of that JSON.
        self.json: dict[str, Any] = json.loads(text)
        #: One dictionary for each coupling, time and observable.
        self.rows: list[dict[str, Any]] = self.json["results"]
        self.warnings: list[str] = self.json["warnings"].splitlines()
        self.converged: bool = all(row["converged"] for row in self.rows)
        #: Whether Ctrl-C stopped the run.
        self.interrupted = interrupted

    def __repr__(self) -> str:
        good = sum(row["converged"] for row in self.rows)
        return f"<ettore.Result of {self.json['method']}: {good} of {len(self.rows)} converged>"

    @property
    def table(self) -> Any:
        """The rows as a pandas DataFrame, without the terms of the series."""
        import pandas

        return pandas.json_normalize([_without_unknown(row) for row in self.rows]).drop(
            columns="orders"
        )

    def __getitem__(self, observable: str) -> NDArray[Any]:
        """The `value` of `arrays`."""
        return self.arrays(observable).value

    def arrays(self, observable: str) -> Arrays:
        """The results of an observable, by the name that the problem gave it."""
        import numpy

        entries = self._entries(observable)
        axes = {
            axis: sorted({place[axis] for _, place, _ in entries}) for axis in entries[0][1].keys()
        }
        positions = {axis: {at: i for i, at in enumerate(along)} for axis, along in axes.items()}
        shape = (2, *map(len, axes.values()))
        value, error = numpy.zeros(shape), numpy.zeros(shape)
        value[0] = error[0] = numpy.nan
        converged = numpy.ones(shape, dtype=bool)
        converged[0] = False
        for row, place, is_imaginary in entries:
            at = (int(is_imaginary), *(positions[axis][place[axis]] for axis in axes))
            value[at], error[at], converged[at] = row["value"], row["error"], row["converged"]
        is_complex = any(is_imaginary for _, _, is_imaginary in entries)
        whole = value[0] + 1j * value[1] if is_complex else value[0]
        return Arrays(whole, numpy.hypot(error[0], error[1]), converged[0] & converged[1], axes)

    def _entries(self, observable: str) -> list[tuple[dict[str, Any], dict[str, Any], bool]]:
        """Each of its rows, with its place along the axes, and whether it is an imaginary part."""
        is_whole = any(row["observable"] == observable for row in self.rows)
        member = re.compile(re.escape(observable) + ("" if is_whole else _MEMBER))
        is_swept = len({row["interaction"] for row in self.rows}) > 1
        entries = []
        for row in self.rows:
            match = member.fullmatch(row["observable"])
            if not match:
                continue
            found = match.groupdict()
            place = {key: row[key] for key in ["interaction"] * is_swept + ["time"]}
            indices = [int(index) for index in (found.get("place") or "").split(",") if index]
            names = [axis for axis in "xyzb" if axis in row]
            place.update(zip(names if len(names) == len(indices) else "mnlb", indices))
            if "frequency" in row:
                place["frequency"] = row["frequency"]
            entries.append((_without_unknown(row), place, found.get("part") == "im"))
        if not entries:
            known = dict.fromkeys(row["observable"].partition("[")[0] for row in self.rows)
            raise KeyError(f"no observable is named {observable!r}; there are {list(known)}")
        return entries

    def _drawn(self, kind: str) -> bytes:
        return ask({"action": kind.encode(), "result": self._text.encode()}).content

    def plot(self) -> Figure:
        """Curves with their error bands, and maps."""
        return Figure(self._drawn("png"))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the result to a .json file, or its figure to a .png or .svg one."""
        kind = Path(path).suffix.lower()[1:]
        if kind not in ("json", "png", "svg"):
            raise ValueError(f"{os.fspath(path)}: the name must end in .json, .png or .svg")
        Path(path).write_bytes(self._text.encode() if kind == "json" else self._drawn(kind))
