"""A page as one HTML document, with its styles, scripts and data inside it."""

import re
from base64 import b64encode
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from gomcli.report.html.drawing import colours
from gomcli.report.html.page import Page, Table
from gomcli.report.terminal.text import printable
from gomcli.version import __version__

# Later releases know a report by this, so it never changes.
SIGNATURE = '<meta name="generator" content="gom report">'


def render(page: Page) -> bytes:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_printable,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters |= {"kind": lambda block: type(block).__name__, "slug": _slug, "csv_url": _csv_url}
    environment.globals |= {"page": page, "colours": colours}
    template = environment.get_template("page.html")
    html = template.render(signature=Markup(SIGNATURE), plotly=Markup(get_plotlyjs()), version=__version__)
    return html.encode()


def _printable(value: Any) -> Any:
    return printable(value) if type(value) is str else value


def _slug(title: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", title.lower())[:80].strip("-")


def _csv_url(table: Table) -> str:
    return "data:text/csv;base64," + b64encode(table.csv()).decode()
