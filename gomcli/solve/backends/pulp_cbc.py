"""The plain route: the whole program as a PuLP problem, solved by the CBC program that PuLP ships."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pulp
from pulp.apis.coin_api import pulp_cbc_path

from gomcli.errors import SolveError
from gomcli.model.program import Floats, Program
from gomcli.solve.child import die_with_parent
from gomcli.solve.solution import Limits, Search, Solution, crash_error, no_answer


def as_pulp(program: Program, *, integer: bool) -> pulp.LpProblem:
    problem = pulp.LpProblem("gom", pulp.LpMinimize)
    # PuLP orders variables by name, so the numbers are padded.
    variables = [
        problem.add_variable(
            f"x{index:09}",
            low if np.isfinite(low) else None,
            high if np.isfinite(high) else None,
            pulp.LpInteger if integer and binary else pulp.LpContinuous,
        )
        for index, (low, high, binary) in enumerate(
            zip(program.low.tolist(), program.high.tolist(), program.binary, strict=True)
        )
    ]
    problem.setObjective(pulp.LpAffineExpression(zip(variables, program.cost.tolist(), strict=True)))
    matrix = program.matrix
    starts, columns, values = matrix.indptr.tolist(), matrix.indices.tolist(), matrix.data.tolist()
    for row, (low, high) in enumerate(zip(program.row_low.tolist(), program.row_high.tolist(), strict=True)):
        left = pulp.LpAffineExpression(
            (variables[columns[entry]], values[entry]) for entry in range(starts[row], starts[row + 1])
        )
        assert low == high or np.isinf(low) != np.isinf(high), "builders write no ranges"
        problem.addConstraint(left == low if low == high else left <= high if np.isinf(low) else left >= low)
    return problem


def solve_lp(program: Program, start: Solution | None) -> Solution:
    verdict, x, duals, log = _run(program, integer=False, options=["-initialSolve"])
    return Solution.without_basis(verdict.startswith("Optimal"), x, duals, log)


def search(program: Program, limits: Limits) -> Search:
    limit = [] if limits.most_nodes is None else ["-maxNodes", str(limits.most_nodes)]
    limit += [] if limits.seconds is None else ["-seconds", str(limits.seconds)]
    options = ["-allowableGap", str(limits.gap), "-ratioGap", "0", "-preprocess", "off", *limit, "-solve"]
    verdict, x, _, log = _run(program, integer=True, options=options)
    if "infeasible" in verdict.lower():
        return Search(None, np.inf, log)
    stated = re.search(r"^Lower bound:\s+(\S+)", log, re.MULTILINE)
    if not stated and not verdict.startswith("Optimal"):
        raise no_answer(verdict)
    # The log rounds the bound to three decimals.
    bound = float(stated[1]) - 1e-3 + program.constant if stated else program.value(x)
    return Search(None if "no integer solution" in verdict else x, bound, log, "on time" in verdict)


def _run(program: Program, *, integer: bool, options: list[str]) -> tuple[str, Floats, Floats, str]:
    """CBC is called here, not by PuLP, which reads only eight digits and trips on a space in a path."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        as_pulp(program, integer=integer).writeMPS(str(folder / "model.mps"), rename=True)
        executable = pulp.COIN_CMD(path=pulp_cbc_path).available()
        if not executable:
            raise SolveError("PuLP's CBC program cannot run on this machine. Use the default `method`.")
        done = subprocess.run(
            [executable, "model.mps", *options, "-solution", "verdict", "-saveSolution", "values"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            preexec_fn=die_with_parent if sys.platform == "linux" else None,
        )
        if done.returncode or not (folder / "values").exists():
            raise crash_error(done.returncode)
        with (folder / "verdict").open() as file:
            verdict = file.readline().strip()
        # Two counts and the objective; then row values, row duals, column values and reduced costs.
        numbers = np.fromfile(folder / "values", offset=16)
    if not verdict.startswith(
        ("Optimal", "Infeasible", "Integer infeasible", "Stopped on iterations", "Stopped on time")
    ):
        raise no_answer(verdict)
    rows, columns = program.matrix.shape
    log = done.stdout.replace(executable, "cbc")
    return verdict, numbers[2 * rows : 2 * rows + columns], numbers[rows : 2 * rows], log
