"""The tables of a sweep over any keys, as text."""

from collections.abc import Callable, Iterator

from gomcli.economics.studies.folder import SavedStudy
from gomcli.report.terminal.study_text import (
    FINANCE,
    Columns,
    Row,
    TextTable,
    money,
    money_margin,
    number,
    setting_column,
    text_table,
)
from gomcli.report.terminal.words import term_labels

_STEP: Columns = {"Step": lambda row: str(row["step"])}
_BENEFIT: Columns = {
    "Benefit\n$": money("benefit_usd"),
    "+/-": money_margin("benefit_usd", "low_usd", "high_usd"),
    "Cash part\n$": money("cash_usd"),
}
_COST: Columns = {
    "Capital\n$ million": lambda row: number(row["capital_usd"], *row["large"]),
    "Life\nyears": lambda row: number(row["lifetime_years"]),
}


def step_tables(saved: SavedStudy) -> Iterator[TextTable]:
    document, rows = saved.document, saved.document["sizes"]
    if not rows:
        return
    keys = {key.replace(".", ".\n"): setting_column(key) for key in document["varied"]}
    yield text_table(document, "sizes", "Benefit of each step over the first", _STEP | keys | _BENEFIT, rows)
    decimals = document["money_decimals"]
    moved = term_labels(
        term for row in rows for term, usd in row["terms_usd"].items() if round(usd, decimals)
    )
    if moved:
        terms = {f"{label}\n$": _term(term) for term, label in moved.items()}
        yield text_table(document, "sizes", "The benefit by term", _STEP | terms, rows[1:])
    if appraised := [row for row in rows if row["npv_usd"] is not None]:
        yield text_table(document, "sizes", "Finance of each step", _STEP | _COST | FINANCE, appraised)


def _term(term: str) -> Callable[[Row], str]:
    return lambda row: number(row["terms_usd"].get(term, 0.0), row["decimals"])
