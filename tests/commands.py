"""Running `gom` in this process."""

import json

from typer.testing import CliRunner

from gomcli.cli.app import app


def gom(*arguments, columns=100):
    words = [str(argument) for argument in arguments]
    return CliRunner().invoke(app, words, env={"COLUMNS": str(columns)}, catch_exceptions=False)


def gom_json(*arguments, exit_code=0):
    result = gom(*arguments, "--json")
    assert result.exit_code == exit_code, result.output
    return json.loads(result.stdout)
