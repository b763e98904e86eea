"""`gom audit`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from gomcli.cli.common import JsonOption, print_json, warn


def audit(
    run: Annotated[Path, typer.Argument(metavar="RUN", help="A run folder.")], as_json: JsonOption = False
) -> None:
    """Check a run against every rule of the model, from its saved files."""
    from gomcli.report.terminal.console import console
    from gomcli.report.terminal.words import SYNTHETIC, head_error_line
    from gomcli.results.audit import audit_folder
    from gomcli.results.run import load_run

    verdict = audit_folder(run)
    summary = load_run(run).summary if verdict.passed else {}
    for warning in summary.get("warnings", ()):
        warn(warning)
    if as_json:
        print_json(
            {
                "passed": verdict.passed,
                "rules": verdict.rules,
                "violations": [asdict(violation) for violation in verdict.violations],
                "head_error": summary.get("head_error"),
            }
        )
    elif verdict.passed:
        out = console()
        out.print(f"{run}: the audit passed all {len(verdict.rules)} rules.", style="bold", soft_wrap=True)
        out.print(f"Checked: {', '.join(verdict.rules)}.")
        out.print(head_error_line(summary))
        if summary["synthetic"]:
            out.print(SYNTHETIC, style="yellow")
    verdict.raise_if_failed(run, "Do not use this result; run its scenario again.")
