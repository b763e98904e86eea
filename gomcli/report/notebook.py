"""Progress in a notebook: one line that updates itself, with no need for widgets."""

import time
from html import escape
from typing import Any

from IPython.display import display

from gomcli.progress import Progress

_SECONDS_BETWEEN_UPDATES = 0.25


class NotebookProgress(Progress):
    def __init__(self) -> None:
        self._line: Any = None
        self._label, self._shown_s = "", 0.0

    def step(self, label: str, done: int = 0, total: int | None = None) -> None:
        if label == self._label and time.monotonic() - self._shown_s < _SECONDS_BETWEEN_UPDATES:
            return
        self._label, self._shown_s = label, time.monotonic()
        text = f"{label}: {done} of {total}" if total else label
        bar = f'<progress value="{done}" max="{total}"></progress>' if total else "<progress></progress>"
        self._show(text, f"{bar} {escape(text)}")

    def note(self, message: str) -> None:
        print(message, flush=True)

    def close(self) -> None:
        if self._line is not None:
            self._show("", "")

    def _show(self, text: str, html: str) -> None:
        forms = {"text/plain": text, "text/html": html}
        if self._line is None:
            self._line = display(forms, raw=True, display_id=True)
        else:
            self._line.update(forms, raw=True)
