"""Cholesky factors of a band matrix, made from both ends toward the middle so that two threads share them."""

import ctypes
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np
from scipy import sparse

from gomcli.model.program import Floats, Indices


class Band:
    """The halves overlap in `width` middle rows, which part them. The lower half is held upside down."""

    def __init__(self, upper: sparse.csc_array, width: int, map_halves: Callable[..., Any]) -> None:
        height, self._map = upper.shape[0], map_halves
        self._middle = middle = slice((height - width) // 2, (height + width) // 2)
        rows, columns = upper.indices.astype(np.int64), np.repeat(np.arange(height), np.diff(upper.indptr))
        (above,), (below,) = np.nonzero(columns < middle.stop), np.nonzero(rows >= middle.start)
        reach = columns - rows
        self._halves = (
            _Half(middle.stop, width, above, rows[above], reach[above]),
            _Half(height - middle.start, width, below, height - 1 - columns[below], reach[below]),
        )

    def factor(self, upper: sparse.csc_array) -> bool:
        """Whether the matrix is positive definite."""
        if not all(list(self._map(lambda half: half.factor(upper.data), self._halves))):
            return False
        top, bottom = self._corners = self._halves[0].corner(), self._halves[1].corner()[::-1]
        shared = upper[self._middle, self._middle].toarray()
        self._schur = top @ top.T + bottom @ bottom.T - shared - np.triu(shared, 1).T
        return True

    def solve(self, right: Floats) -> Floats:
        (top, bottom), middle, width = self._corners, self._middle, len(self._schur)
        above, below = sides = right[: middle.stop].copy(), right[middle.start :][::-1].copy()
        list(self._map(_Half.solve, self._halves, sides, (b"N", b"N")))
        shared = np.linalg.solve(self._schur, top @ above[-width:] + bottom @ below[-width:] - right[middle])
        above[-width:], below[-width:] = shared @ top, shared @ bottom
        list(self._map(_Half.solve, self._halves, sides, (b"T", b"T")))
        return np.concatenate([above, below[:-width][::-1]])


class _Half:
    def __init__(self, height: int, width: int, entries: Indices, columns: Indices, reach: Indices) -> None:
        self._band, self._height, self._width = np.empty((height, width + 1)), height, width
        self._entries, self._places = entries, columns * (width + 1) + reach

    def factor(self, values: Floats) -> bool:
        self._band.fill(0.0)
        self._band.reshape(-1)[self._places] = values[self._entries]
        failed = np.zeros(1, np.intc)
        _call("lapack", "dpbtrf", b"L", self._height, self._width, self._band, self._width + 1, failed)
        return not failed[0]

    def corner(self) -> Floats:
        """The factor's last rows and columns."""
        corner, (rows, columns) = np.zeros((self._width, self._width)), np.tril_indices(self._width)
        corner[rows, columns] = self._band[-self._width :][columns, rows - columns]
        return corner

    def solve(self, right: Floats, transposed: bytes) -> None:
        shape = self._height, self._width
        _call("blas", "dtbsv", b"L", transposed, b"N", *shape, self._band, self._width + 1, right, 1)


def _call(library: str, name: str, *arguments: bytes | int | np.ndarray) -> None:
    arrays = [np.array(each, np.intc) if isinstance(each, int) else np.asarray(each) for each in arguments]
    _routine(library, name)(*(ctypes.c_void_p(each.ctypes.data) for each in arrays))


@cache
def _routine(library: str, name: str) -> Callable[..., None]:
    """SciPy's Python wrappers hold Python's lock, so its Cython ones are called."""
    capsule = import_module(f"scipy.linalg.cython_{library}").__pyx_capi__[name]
    label = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", ctypes.pythonapi))
    address = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi)
    )
    return ctypes.CFUNCTYPE(None)(address(capsule, label(capsule)))
