"""Turns Python's values into a problem file, and the files that it names.

Other libraries' objects are known by their shape, so that none of them has to be installed.
"""

from __future__ import annotations

import io
import os
from typing import Any, Iterable, Mapping

from ._errors import InputError

_MATRIX_KEYS = ("hopping_matrix", "file")


def plain(value: Any, path: tuple[str, ...], files: dict[str, bytes]) -> Any:
    """The value as JSON can hold it. Its matrices and operators are added to `files`."""

    def attach(ending: str, content: bytes) -> str:
        name = f"<{'.'.join(path)}>{ending}"
        files[name] = content
        return name

    key = path[-1].lower().replace("-", "_") if path else ""
    if value is None or isinstance(value, (str, bool, int, float)):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(k): plain(item, (*path, str(k)), files) for k, item in value.items()}
    if hasattr(value, "tocoo"):
        return attach(".npz", _sparse(value))
    if key in _MATRIX_KEYS and (hasattr(value, "__array__") or isinstance(value, (list, tuple))):
        return attach(".npy", _dense(value))
    if hasattr(value, "terms") or hasattr(value, "n_body_tensors"):
        name = attach(".txt", (" +\n".join(_terms(value)) or "0 []").encode())
        return name if key == "file" else {"file": name}
    if hasattr(value, "tolist"):
        return plain(value.tolist(), path, files)
    if isinstance(value, (list, tuple, range)):
        return [plain(item, (*path, str(i)), files) for i, item in enumerate(value)]
    raise InputError(f"{'.'.join(path)}: a problem cannot hold a {type(value).__name__}")


def _dense(matrix: Any) -> bytes:
    import numpy

    saved = io.BytesIO()
    numpy.save(saved, numpy.asarray(matrix))
    return saved.getvalue()


def _sparse(matrix: Any) -> bytes:
    import scipy.sparse

    saved = io.BytesIO()
    scipy.sparse.save_npz(saved, matrix.tocoo(), compressed=False)
    return saved.getvalue()


def _terms(operator: Any) -> Iterable[str]:
    """An OpenFermion operator. Its own text would leave out terms below 1e-8."""
    if hasattr(operator, "n_body_tensors"):
        import numpy

        for actions, tensor in operator.n_body_tensors.items():
            entries = numpy.asarray(tensor)
            for modes in numpy.argwhere(entries):
                yield _ladder_term(entries[tuple(modes)], zip(modes, actions))
        return
    kinds = {kind.__name__ for kind in type(operator).__mro__}
    if not kinds & {"FermionOperator", "MajoranaOperator"}:
        raise InputError(f"a {type(operator).__name__} is no operator on fermions")
    for factors, coefficient in operator.terms.items():
        if "MajoranaOperator" in kinds:
            yield f"{_number(coefficient)} ({', '.join(map(str, factors))})"
        else:
            yield _ladder_term(coefficient, factors)


def _ladder_term(coefficient: Any, factors: Iterable[tuple[int, int]]) -> str:
    ladders = " ".join(f"{mode}{'^' * creates}" for mode, creates in factors)
    return f"{_number(coefficient)} [{ladders}]"


def _number(coefficient: Any) -> str:
    z = complex(coefficient)
    return f"({z.real!r}{z.imag:+}j)"
