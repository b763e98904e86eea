"""The `gom` command. Its modules import the heavy libraries only once their command runs."""

from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from gomcli.cli.assess import assess
from gomcli.cli.audit import audit
from gomcli.cli.check import check
from gomcli.cli.compare import compare
from gomcli.cli.endings import clean_endings
from gomcli.cli.export import export
from gomcli.cli.finance import finance
from gomcli.cli.init import init
from gomcli.cli.report import report
from gomcli.cli.run import run
from gomcli.cli.schema import schema
from gomcli.cli.study import study
from gomcli.cli.sweep import sweep
from gomcli.version import __version__


class _Commands(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        with clean_endings():
            return super().invoke(ctx)


# Rich's help pages would double the time that `gom --help` takes.
app = typer.Typer(
    cls=_Commands,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"gom {__version__}")
        raise typer.Exit


@app.callback()
def gom(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """What does wind cost a hydro system, and what is a pump worth to it?

    Exit codes: 0 done, 2 bad input, 3 no valid solution or a failed audit.
    """


for _command in (init, assess, check, run, compare, audit, export, sweep, finance, study, report, schema):
    app.command()(_command)
