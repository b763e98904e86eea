"""What the answer rests on: the assumptions, the audit, any shortfall and the kind of data."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any

from gomcli.economics.precision import money_decimals
from gomcli.report.html import words
from gomcli.report.html.page import Block, Bullets, Card, Cards, Column, Section, Table, Text
from gomcli.report.html.pages.assumptions import assumptions, changes
from gomcli.report.terminal.words import SYNTHETIC, describe, head_error_line, usd
from gomcli.results.run import Run
from gomcli.shown import size_of_figures, without_figures

Summaries = Mapping[str, Mapping[str, Any]]

_OFTEN_SHARE = 0.05  # of the hours; what is rarer stands among the warnings alone
_MOST_ALIKE = 2


def _some_of(some: Sequence[Any], runs: Mapping[str, Run]) -> str:
    if len(some) < len(runs):
        return f"{len(some)} of the {len(runs)} runs"
    return "both runs" if len(runs) == 2 else f"all {len(runs)} runs"


def cautions(runs: Mapping[str, Run]) -> Iterator[Text]:
    """What a reader who stops after the answer must still be told."""
    summaries = [run.summary for run in runs.values()]
    if short := [summary["shortfall"]["hours"] for summary in summaries if summary["shortfall"]["hours"]]:
        where = f"in {words.count(max(short), 'hour')}"
        if len(runs) > 1:
            where = f"in {len(short)} of the {len(runs)} runs, for up to {words.count(max(short), 'hour')}"
        yield Text(
            f"The system falls short of energy balance or reserves {where}. The figures include penalties "
            "for that, which are assumed prices and not market ones.",
            "bad",
        )
    if stopped := [summary for summary in summaries if summary["status"] == "time_limit"]:
        who = "The run" if len(runs) == 1 else _some_of(stopped, runs).capitalize()
        gap = words.within(max(summary["gap_usd"] for summary in stopped), money_decimals(*summaries))
        yield Text(
            f"{who} stopped at the time limit, with a valid schedule that may be up to {gap} below the best."
            + (" The intervals include that." if len(runs) > 1 else ""),
            "caution",
        )
    unbacked = [
        found for summary in summaries if (found := summary.get("unbacked_reserve")) and found["hours"]
    ]
    if any(found["hours"] >= _OFTEN_SHARE * summaries[0]["hours"] for found in unbacked):
        hours, peak_mw = (max(found[key] for found in unbacked) for key in ("hours", "peak_mw"))
        where = "In" if len(runs) == 1 else f"In {_some_of(unbacked, runs)}, for up to"
        yield Text(
            f"{where} {words.count(hours, 'hour')}, as much as {words.number(peak_mw)} MW of upward reserve "
            "has less than an hour's water behind it. Setting reserves.backing_hours to 1 rules that out.",
            "caution",
        )
    if synthetic := sum(summary["synthetic"] for summary in summaries):
        yield Text(
            SYNTHETIC if synthetic == len(runs) else "The data of some of these runs is synthetic.", "caution"
        )


def basis(runs: Mapping[str, Run], finance: str | None = None, warnings: Sequence[str] = ()) -> Section:
    """`warnings` are those that belong to no single run."""
    summaries = {label: run.summary for label, run in runs.items()}
    blocks: list[Block] = [
        assumptions(runs.values(), finance),
        Cards([_audit(summaries), _shortfall(summaries), _data(summaries)]),
        *_shortfall_table(summaries),
    ]
    own = {f"{label}: {warning}" for label, summary in summaries.items() for warning in summary["warnings"]}
    if lines := [*(warning for warning in warnings if warning not in own), *_messages(summaries, "warnings")]:
        blocks += [Bullets("Warnings", lines), *_each_message(summaries, "warnings")]
    notes = list(_messages(summaries, "notes"))
    if len(runs) == 1:
        notes += [head_error_line(dict(s)) for s in summaries.values() if s["head_error"]["absolute_mwh"]]
    if notes:
        blocks += [Bullets("Notes", notes), *_each_message(summaries, "notes")]
    return Section("What it rests on", blocks)


def _audit(summaries: Summaries) -> Card:
    # A run that fails its audit is never saved, and one whose files have changed is never loaded.
    rules = [summary["audit"]["rules"] for summary in summaries.values()]
    counted = f"{min(rules)}" if min(rules) == max(rules) else f"{min(rules)} to {max(rules)}"
    whose = "The" if len(rules) == 1 else "Each run's"
    detail = f"{whose} saved hours met all {counted} rules of a separate check, and have not changed since."
    passed = {1: "Passed", 2: "Passed by both runs"}.get(len(rules), f"Passed by all {len(rules)} runs")
    return Card("Audit", passed, detail, "good")


def _shortfall(summaries: Summaries) -> Card:
    short = [summary for summary in summaries.values() if summary["shortfall"]["hours"]]
    if not short:
        return Card("Shortfall", "None", "Load and reserves were met in every hour.", "good")
    penalty = words.about(
        max(-summary["terms_usd"]["shortfall"] for summary in short), money_decimals(*short)
    )
    if len(summaries) > 1:
        value = f"In {len(short)} of {len(summaries)} runs"
        return Card("Shortfall", value, f"Its penalties reach {penalty} in one run.", "bad")
    value = f"In {short[0]['shortfall']['hours']:,} of {words.count(short[0]['hours'], 'hour')}"
    return Card("Shortfall", value, f"Its penalties come to {penalty}.", "bad")


def _data(summaries: Summaries) -> Card:
    marks = [summary["synthetic"] for summary in summaries.values()]
    if any(marks):
        detail = "Invented series show how the method works. They cannot support a real decision."
        return Card("Data", "Synthetic" if all(marks) else "Partly synthetic", detail, "caution")
    return Card(
        "Data", "Not marked as synthetic", "The results are as good as the series that were supplied."
    )


def _shortfall_table(summaries: Summaries) -> Iterator[Table]:
    rows = [
        {"run": label, "kind": kind.replace("_", " ").capitalize(), **found}
        for label, summary in summaries.items()
        for kind, found in summary["shortfall"].items()
        if kind != "hours" and found["hours"]
    ]
    columns = [
        Column("Run", [row["run"] for row in rows]),
        Column("Kind", [row["kind"] for row in rows]),
        Column("First hour", [row["first"][:16].replace("T", " ") for row in rows]),
        Column("Hours", [row["hours"] for row in rows], words.number),
        Column("Amount (MWh)", [row["mwh"] for row in rows], words.number),
        Column("Peak (MW)", [row["peak_mw"] for row in rows], words.number),
    ]
    if rows:
        yield Table("Shortfall", columns[len(summaries) == 1 :])


def _kinds(summaries: Summaries, key: str) -> list[dict[str, list[str]]]:
    """Messages that differ only in their figures, each with the runs that have it."""
    kinds: dict[str, dict[str, list[str]]] = {}
    for label, summary in summaries.items():
        for message in summary[key]:
            kinds.setdefault(without_figures(message), {}).setdefault(message, []).append(label)
    return list(kinds.values())


def _is_flood(kind: Mapping[str, Sequence[str]]) -> bool:
    """Whether each run has figures of its own, so that a list would bury the other kinds."""
    return len({labels[0] for labels in kind.values()}) > _MOST_ALIKE


def _messages(summaries: Summaries, key: str) -> Iterator[str]:
    """Each message once, with the runs that have it unless all do."""
    for kind in _kinds(summaries, key):
        if _is_flood(kind):
            text = max(kind, key=size_of_figures)
            count = len(set(chain(*kind.values())))
            yield f"{count} runs, each with its own figures. In {kind[text][0]}: {text}"
            continue
        for text, labels in kind.items():
            owners = words.listed(labels) if len(labels) <= 2 else f"{len(labels)} runs"
            yield text if len(labels) == len(summaries) else f"{owners}: {text}"


def _each_message(summaries: Summaries, key: str) -> Iterator[Table]:
    if any(map(_is_flood, _kinds(summaries, key))):
        rows = [(label, message) for label, summary in summaries.items() for message in summary[key]]
        labels, messages = zip(*rows, strict=True)
        yield Table(f"Each run's {key}", [Column("Run", labels), Column("Message", messages)], minor=True)


def runs_section(runs: Mapping[str, Run]) -> Section:
    """It comes last, since a study's runs fill several printed sheets."""
    rows = [run.summary for run in runs.values()]
    money = partial(usd, decimals=money_decimals(*rows))
    columns = [
        Column("Run", list(runs)),
        Column("Scenario", [describe(dict(row)) for row in rows]),
        Column("Fingerprint", [row["fingerprint"][:12] for row in rows]),
        Column("Status", [row["status"].replace("_", " ") for row in rows]),
        Column("Objective ($)", [row["objective_usd"] for row in rows], money),
        Column("Proven gap ($)", [row["gap_usd"] for row in rows], money),
    ]
    if len(set(changed := [changes(run) or None for run in runs.values()])) > 1:
        columns.insert(2, Column("Changes to the system", changed))
    note = "The optimum lies at most the gap above the objective. Cases 3 and 4 have a gap for each day only."
    table = Table("The runs behind this page", columns, note)
    return Section("Runs", [table])


def subject_and_scope(runs: Mapping[str, Run]) -> tuple[str, str]:
    """The systems' names, and the settings and period that all the runs share."""
    first, *others = [run.summary for run in runs.values()]

    def shared(key: str) -> bool:
        return all(other[key] == first[key] for other in others)

    systems = list(
        dict.fromkeys(
            run.summary["system"] or ("Hydro system" if run.system["plants"] else "Power system")
            for run in runs.values()
        )
    )
    setting = words.setting(first, filter(shared, ("case", "wind_penetration", "water_year", "pump_mw")))
    period = words.period(first) if shared("start") and shared("hours") else "Periods differ between the runs"
    return words.listed(systems), " · ".join(filter(None, (setting, period)))
