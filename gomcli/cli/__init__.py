"""The command line: one thin module for each command."""


def main() -> None:
    from gomcli.cli.app import app
    from gomcli.cli.endings import unwind_on_sigterm

    unwind_on_sigterm()
    app(prog_name="gom")
