"""The command line: one thin module for each command."""

import atexit
import gc
import os


def main() -> None:
    # Idle BLAS threads spin on the solvers' cores, and collecting the libraries' objects frees nothing.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)

    from gomcli.cli.app import app
    from gomcli.cli.endings import unwind_on_sigterm

    unwind_on_sigterm()
    app(prog_name="gom", obj={"own_process": True})
