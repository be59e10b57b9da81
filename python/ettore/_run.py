"""Runs a problem."""

from __future__ import annotations

import json
import os
import re
import sys
import warnings
from typing import Any, Mapping

from ._encoding import plain
from ._errors import EngineWarning, NotConvergedWarning
from ._process import Message, ask
from ._result import Result

_CLEAR_LINE = "\033[K"
_BAR_WIDTH = 79


def run(
    problem: str | os.PathLike[str] | Mapping[str, Any],
    *,
    progress: bool | None = None,
    **settings: Any,
) -> Result:
    """Computes ⟨A(t)⟩ with its error.

    `problem` is the path of a problem file, or a dictionary of the same shape. There, a NumPy or
    SciPy matrix or an OpenFermion operator can stand where the file would name a file. `settings`
    take the place of keys of its `run`, as in `times=[1, 2], error=1e-4`. A progress bar is shown
    on a terminal and in a notebook, unless `progress` says otherwise.

    Ctrl-C returns what is known. Bad input raises `InputError`, and a result that did not
    converge gives a `NotConvergedWarning`.
    """
    if progress is None:
        progress = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
    request = _request(problem, settings)
    answer = ask(request, _draw) if progress else ask(request)
    result = Result(answer.content.decode(), answer.interrupted)
    for warning in result.warnings:
        warnings.warn(warning, EngineWarning, stacklevel=2)
    missed = [row for row in result.rows if not row["converged"]]
    if missed:
        sentence = f"{len(missed)} of {len(result.rows)} did not converge: {_causes(missed)}"
        warnings.warn(sentence, NotConvergedWarning, stacklevel=2)
    return result


def _causes(missed: list[dict[str, Any]]) -> str:
    """One to a line, and each once whatever numbers it holds. The longest time's comes first."""
    by_words: dict[str, str] = {}
    for row in sorted(missed, key=lambda row: -abs(float(row["time"]))):
        by_words.setdefault(re.sub(r"[\d.]+", "", row["reason"]), row["reason"])
    return "\n".join(by_words.values())


def _request(
    problem: str | os.PathLike[str] | Mapping[str, Any], settings: Mapping[str, Any]
) -> Message:
    files: dict[str, bytes] = {}
    given = {key: value for key, value in settings.items() if value is not None}
    request = {"action": b"run"}
    if isinstance(problem, Mapping):
        document = plain(problem, (), files)
        if isinstance(document.setdefault("run", {}), dict):
            document["run"].update(plain(given, ("run",), files))
        files[""] = json.dumps(document).encode()
        # The files that it names are looked for beside it, which is in the working folder.
        request["main"] = os.path.abspath("<problem>").encode()
    else:
        request["main"] = os.path.abspath(problem).encode()
        for key, value in plain(given, ("run",), files).items():
            request[f"flag set run.{key}"] = json.dumps(value).encode()
    request.update({f"file {name}": content for name, content in files.items()})
    return request


def _draw(bar: str) -> None:
    """A notebook knows no code that clears a line, so spaces do it."""
    *lines, last = bar.split(_CLEAR_LINE)
    sys.stderr.write("".join(line.ljust(_BAR_WIDTH) + "\r" for line in lines) + last)
    sys.stderr.flush()
