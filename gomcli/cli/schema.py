"""`gom schema`."""

from typing import Annotated

import typer

from gomcli.cli.common import print_json
from gomcli.errors import InputError


def schema(
    kind: Annotated[
        str, typer.Argument(metavar="KIND", help="scenario, system, finance or study.")
    ] = "scenario",
) -> None:
    """Print the JSON Schema of a kind of YAML file, for an editor's completion and checks."""
    from gomcli.config.problems import choose_from
    from gomcli.system.schema import RECORDS, json_schema

    if kind.casefold() not in RECORDS:
        raise InputError(f"There is no schema '{kind}'.{choose_from(kind, RECORDS)}")
    print_json(json_schema(kind.casefold()))
