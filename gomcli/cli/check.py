"""`gom check`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gomcli.cli.common import JsonOption, SetOption, print_json, warn
from gomcli.errors import InputError


def check(
    scenario: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file.")],
    overrides: SetOption = None,
    as_json: JsonOption = False,
) -> None:
    """List all problems in a scenario's files, and show how each table was read."""
    from gomcli.api.check import check as check_scenario
    from gomcli.config.reading.overrides import parse_overrides

    found = check_scenario(scenario, overrides=parse_overrides(overrides)).to_dict()
    if as_json:
        print_json(found)
    else:
        _print_overview(found)
    for warning in found["warnings"]:
        warn(warning)
    if found["problems"]:
        raise InputError(*found["problems"])


def _print_overview(found: dict[str, Any]) -> None:
    from gomcli.report.terminal.console import console, table
    from gomcli.report.terminal.words import SYNTHETIC, describe, heading, number

    out = console()
    for source in found["tables"]:
        out.print(source["file"], style="bold", soft_wrap=True)
        out.print(f"  Period: {_period(source)}, on the system's clock")
        out.print(f"  Step: {source['step']}. Zone: {source['timezone']}.")
        if source["details"]:
            out.print(f"  Read as: {'; '.join(source['details'])}.")
        columns = table("", "Column", "Used", "Unit", "Mean", "Least", "Greatest", "Missing hours")
        for column in source["columns"]:
            columns.add_row(
                column["name"],
                "yes" if column["used"] else "no",
                column["unit"] or "as written",
                *(
                    "n/a" if column[key] is None else f"{column[key]:z,.6g}"
                    for key in ("mean", "least", "greatest")
                ),
                f"{column['missing_hours']:,}",
            )
        out.print(columns)
        if source["columns_not_shown"]:
            out.print(f"  Unused columns not shown: {source['columns_not_shown']:,}\n")
    for note in found["notes"]:
        out.print(f"Note: {note}", soft_wrap=True)
    if run := found["run"]:
        out.print(f"{run['name']}: {describe(run)}", style="bold")
        out.print(f"{_period(run)}, {run['timezone']}")
        for group, names in run["members"].items():
            out.print(f"{heading(group)}: {', '.join(names)}.")
        out.print(f"Load: {number(run['load_mwh'])} MWh. Wind: {number(run['wind_mwh'])} MWh.")
        if run["synthetic"]:
            out.print(SYNTHETIC, style="yellow")
        out.print("No problems found.")


def _period(span: dict[str, Any]) -> str:
    start, end = (span[key][:16].replace("T", " ") for key in ("start", "end"))
    return f"{start} to {end} ({span['hours']:,} hours)"
