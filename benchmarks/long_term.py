"""Cases 1 and 2: the race with the peer, the reference years, and growth with size."""

import csv
import pickle
import sys
from importlib.util import find_spec
from pathlib import Path

from benchmarks.large_systems import write_scenario
from benchmarks.measure import CONFIGS, ROOT, at_least, at_most, gom_run, measure, stages, table
from gomcli.system.prepare import prepare

_REFERENCE_CASES = ROOT.parent / "shared" / "cases"
_REAL_YEAR = _REFERENCE_CASES / "real-2019"
_AGREEMENT_USD = 1000
_USD = "${:,.2f}"


def peer(scratch: Path) -> None:
    if find_spec("pypsa") is None:
        sys.exit("The peer needs PyPSA: pip install '.[benchmark]'")
    real = _REAL_YEAR.is_dir()
    scenario = _REAL_YEAR / "case2.yaml" if real else CONFIGS / "wind20_normal.yaml"
    (scratch / "inputs.pickle").write_bytes(pickle.dumps(prepare(scenario).inputs))
    theirs = measure("benchmarks.peer", scratch / "inputs.pickle")
    theirs_usd = float(theirs.output.split()[-1])
    ours, plain = gom_run(scenario, scratch)
    pumped, pump = gom_run(scenario, scratch, "pump_mw=300")
    table(
        "The year of real 2019 series" if real else "The synthetic bundled year, since ../shared is absent",
        ["Run", "Whole process", "Objective", "Stages"],
        [
            ["PyPSA with HiGHS", theirs, _USD.format(theirs_usd), ""],
            ["gom", ours, _USD.format(plain["objective_usd"]), stages(ours, plain)],
            ["gom, 300 MW pump", pumped, _USD.format(pump["objective_usd"]), stages(pumped, pump)],
        ],
    )
    apart_usd, benefit_usd = (
        abs(theirs_usd - plain["objective_usd"]),
        pump["objective_usd"] - plain["objective_usd"],
    )
    table(
        "Against PyPSA",
        ["Figure", "Measured (target)"],
        [
            ["Times as fast", at_least(theirs.seconds / ours.seconds, 3)],
            ["Share of its memory", at_most(ours.peak_mb / theirs.peak_mb, 0.5, "{:.2f}")],
            ["Distance between the optima", at_most(apart_usd, _AGREEMENT_USD, _USD)],
            ["With the pump, times as fast", at_least(theirs.seconds / pumped.seconds, 1)],
            ["With the pump, proven gap", at_most(pump["gap_usd"], max(5e4, benefit_usd / 100), "${:,.0f}")],
        ],
    )
    if apart_usd > _AGREEMENT_USD:
        sys.exit("The optima disagree.")


def reference(scratch: Path) -> None:
    if not _REAL_YEAR.is_dir():
        print(
            "\nThe reference years are skipped: ../shared, which holds their third-party series, is absent."
        )
        return
    with (_REFERENCE_CASES / "expected.csv").open() as file:
        expected_usd = {row["scenario"]: float(row["objective_usd"]) for row in csv.DictReader(file)}
    apart_usd = {
        name: abs(gom_run(_REFERENCE_CASES / name, scratch)[1]["objective_usd"] - expected_usd[name])
        for name in ("real-2019/case1.yaml", "real-2019/case2.yaml")
    }
    rows = [[name, _USD.format(expected_usd[name]), _USD.format(usd)] for name, usd in apart_usd.items()]
    table("The reference years", ["Scenario", "Known optimum", "Distance from it"], rows)
    if any(usd > 1 + 1e-6 * expected_usd[name] for name, usd in apart_usd.items()):
        sys.exit("A reference year does not match.")


def scale(scratch: Path) -> None:
    def rows():
        base, summary = gom_run(write_scenario(scratch / "base"), scratch)
        yield ["5 plants, 1 year", base, "", "", stages(base, summary)]
        for years, rivers in ((10, 1), (1, 10)):
            large, summary = gom_run(write_scenario(scratch / "large", years=years, rivers=rivers), scratch)
            yield [
                f"{5 * rivers} plants, {years} year{'s' * (years > 1)}",
                large,
                at_most(large.seconds / base.seconds, 15),
                at_most(large.peak_mb / base.peak_mb, 10),
                stages(large, summary),
            ]

    table(
        "Larger synthetic systems",
        ["Size", "Whole process", "Times the time", "Times the memory", "Stages"],
        rows(),
    )
