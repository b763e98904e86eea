"""Rewrite the builders' part of maths.md from the registry."""

from pathlib import Path

import gomcli.system.models  # noqa: F401  (importing them registers them)
from gomcli.model.registry import Builder, registered

PAGE = Path(__file__).with_name("maths.md")
MARK = "<!-- The rest is written by `python docs/maths_page.py`. -->\n"


def section(entry: Builder) -> str:
    equations = "".join(f"```math\n{equation}\n```\n\n" for equation in entry.equations)
    return (
        f"\n### `{entry.name}`\n\n{entry.description}\n\n{equations}"
        f"Applies {entry.when.text}. Units: {entry.unit}.\n"
    )


def rewritten(page: str) -> str:
    return page[: page.index(MARK)] + MARK + "".join(map(section, registered()))


if __name__ == "__main__":
    PAGE.write_text(rewritten(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
