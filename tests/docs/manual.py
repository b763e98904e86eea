"""The manual's pages, and the examples in them. CONTRIBUTING.md says which examples are run."""

import re
from typing import NamedTuple

from support import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("data/*/README.md")])
FENCED = re.compile(r"^(?:<!-- test: (.*?) -->\n+)?```(\w*)\n((?s:.*?))^```$", re.MULTILINE)


class Block(NamedTuple):
    directive: str
    language: str
    text: str


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page):
    return [Block(*parts) for parts in FENCED.findall(page.read_text(encoding="utf-8"))]


def prose(page):
    return FENCED.sub("", page.read_text(encoding="utf-8"))


def section(page_name, heading):
    text = (ROOT / "docs" / page_name).read_text(encoding="utf-8")
    return text.split(f"# {heading}\n")[1].split("\n#")[0]
