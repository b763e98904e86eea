"""Joins two rows that limit the same sum, as a ramp's rise and fall do, into one with a range."""

from dataclasses import replace

import numpy as np

from gomcli.model.program import Floats, Program


class Ranges:
    def __init__(self, program: Program) -> None:
        matrix, low, high = program.matrix, program.row_low.copy(), program.row_high.copy()
        # Only neighbours are compared, by a weighted sum. A false match could only spoil an estimate.
        mark = matrix @ np.random.default_rng(0).uniform(1, 2, matrix.shape[1])
        sign = np.sign(mark[1:] * mark[:-1])
        same = (mark[1:] == sign * mark[:-1]) & (sign != 0)
        same[1:] &= ~same[:-1]
        self._first, self._sign = first, sign = np.flatnonzero(same), sign[same]
        second_low, second_high = np.sort([sign * low[first + 1], sign * high[first + 1]], axis=0)
        self._second_is_low, self._second_is_high = second_low > low[first], second_high < high[first]
        low[first], high[first] = np.maximum(low[first], second_low), np.minimum(high[first], second_high)
        self._kept = kept = np.append(True, ~same)
        self.program = replace(
            program, matrix=matrix[kept] if same.any() else matrix, row_low=low[kept], row_high=high[kept]
        )

    def split_duals(self, joined: Floats) -> Floats:
        """Each range's dual goes to the row whose limit it prices."""
        duals = np.zeros(len(self._kept))
        duals[self._kept] = joined
        both = duals[self._first]
        to_second = np.where(both > 0, self._second_is_low, self._second_is_high)
        duals[self._first], duals[self._first + 1] = both * ~to_second, self._sign * both * to_second
        return duals
