"""How a result shows itself at a Python prompt and in a notebook."""

import math
import re
from html import escape
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

SYNTHETIC = "The data is synthetic: these figures describe no real system."
_MOST_ROWS = 60
_FIGURE = re.compile(r"-?\b\d[\d,.:-]*")


def without_figures(message: str) -> str:
    """What the messages of several runs have in common, if they are of one kind."""
    return _FIGURE.sub("", message)


def size_of_figures(message: str) -> float:
    """Ranks messages of one kind, so that a mild one never stands for the rest. Dates do not count."""
    figures = (figure.strip("-,.:").replace(",", "") for figure in _FIGURE.findall(message))
    return sum(math.log1p(float(figure)) for figure in figures if re.fullmatch(r"\d+(\.\d+)?", figure))


class Shown:
    """A few lines above a table. A dataclass needs `repr=False` to keep this."""

    def to_frame(self) -> "pd.DataFrame":
        raise NotImplementedError

    def _shown_lines(self) -> list[str]:
        return []

    def _shown_frame(self) -> "pd.DataFrame":
        return self.to_frame()

    def __repr__(self) -> str:
        cells = self._cells()
        table = [] if cells.empty else [cells.to_string(index=False, max_rows=_MOST_ROWS)]
        return "\n".join([*self._shown_lines(), *table])

    def _repr_html_(self) -> str:
        cells = self._cells()
        lines = "".join(f"<p>{escape(line)}</p>" for line in self._shown_lines())
        table = "" if cells.empty else cells.to_html(index=False, max_rows=_MOST_ROWS, border=0)
        # Without these classes, a notebook typesets whatever lies between two dollar signs.
        return f'<div class="tex2jax_ignore mathjax_ignore">{lines}{table}</div>'

    def _cells(self) -> "pd.DataFrame":
        return self._shown_frame().dropna(axis="columns", how="all").astype(object).map(_cell)


def _cell(value: Any) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        return f"{value:z,.0f}" if abs(value) >= 1000 else f"{round(value, 6):z.4g}"
    return str(value)
