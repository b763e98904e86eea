"""The rows of the performance page. Each part yields some of them."""

import csv
import pickle
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.large_systems import REVERSIBLE_PUMP, RIVER_LIMITS, write_scenario
from benchmarks.measure import CONFIGS, ROOT, Bench, Measured, at_least, at_most
from gomcli.system.prepare import prepare

Rows = Iterator[list[object]]

HEADINGS = ["Work", "Now", "Against", "Result (target)"]
REAL_YEAR = ROOT.parent / "shared" / "cases" / "real-2019"
_BUNDLED = CONFIGS / "wind20_normal.yaml"
_YEAR, _YEAR_NAME = (REAL_YEAR / "case2.yaml", "Real year") if REAL_YEAR.is_dir() else (_BUNDLED, "Year")
_WEEKS = (
    ("2026-10-12", "2026-10-26"),
    ("2027-01-11", "2027-01-25"),
    ("2027-04-12", "2027-04-26"),
    ("2027-07-12", "2027-07-26"),
)


def year(bench: Bench) -> Rows:
    plain = bench.run(_YEAR)
    yield _against_release(bench, _YEAR_NAME, _YEAR)
    if REAL_YEAR.is_dir():
        with (REAL_YEAR.parent / "expected.csv").open() as file:
            known = {row["scenario"]: float(row["objective_usd"]) for row in csv.DictReader(file)}
        bench.agree("The known optimum", known["real-2019/case2.yaml"], plain.summary["objective_usd"], 0.0)
    pumped = bench.run(_YEAR, "pump_mw=300")
    yield [
        f"With a 300 MW pump, to a gap of ${pumped.summary['gap_usd']:,.0f}",
        pumped,
        *_times(pumped, plain, "No pump", 1.3),
    ]


def peer(bench: Bench) -> Rows:
    if find_spec("pypsa") is None:
        sys.exit("The peer needs PyPSA: pip install '.[benchmark]'")
    (bench.scratch / "inputs.pickle").write_bytes(pickle.dumps(prepare(_YEAR).inputs))
    ours, theirs = bench.run(_YEAR), bench.measure("benchmarks.peer", bench.scratch / "inputs.pickle")
    bench.agree("PyPSA", ours.summary["objective_usd"], float(theirs.output.split()[-1]), 0.0)
    pace, memory = (
        at_least(theirs.seconds / ours.seconds, 7),
        at_most(ours.peak_mb / theirs.peak_mb, 0.5, "{:.2f}"),
    )
    yield [_YEAR_NAME, ours, f"PyPSA: {theirs}", f"Pace {pace}; memory {memory}"]


def sweep(bench: Bench) -> Rows:
    command = "gomcli", "sweep", _YEAR, "--pump-mw", "150,300,450,600"
    yield _pace("Sweep of four pump sizes", bench.measure(*command), bench.measure(*command, release=True))


def weeks(bench: Bench) -> Rows:
    def all_weeks(release: bool) -> Measured:
        scenario = CONFIGS / "wind20_normal_case4.yaml"
        runs = [bench.run(scenario, f"start={start}", f"end={end}", release=release) for start, end in _WEEKS]
        return Measured(sum(run.seconds for run in runs), max(run.peak_mb for run in runs), "")

    yield _pace("Case 4, two weeks of each season", all_weeks(False), all_weeks(True))


def river(bench: Bench) -> Rows:
    limited = bench.run(_BUNDLED, *RIVER_LIMITS)
    yield ["Travel times and ramp limits", limited, *_times(limited, bench.run(_BUNDLED), "Without", 2)]
    pumped = bench.run(_BUNDLED, *RIVER_LIMITS, *REVERSIBLE_PUMP)
    benefit_usd = pumped.summary["objective_usd"] - limited.summary["objective_usd"]
    gap = at_most(pumped.summary["gap_usd"] / abs(benefit_usd), 0.02, "{:.1%}")
    result = f"Gap {gap}; seconds {at_most(pumped.seconds, 120, '{:.0f}')}"
    yield ["Also a reversible pump with start costs", pumped, f"Its benefit: ${benefit_usd:,.0f}", result]


def zones(bench: Bench) -> Rows:
    run = bench.run(write_scenario(bench.scratch / "zones", rivers=4, zoned=True))
    result = f"Seconds {at_most(run.seconds, 300, '{:.0f}')}; GB {at_most(run.peak_mb / 1000, 4)}"
    yield ["3 zones, 20 plants, 70 generators, 4 farms", run, "", result]


def years(bench: Bench) -> Rows:
    long = bench.run(write_scenario(bench.scratch / "years", years=10))
    yield ["Ten years", long, *_times(long, _five_plants(bench), "One year", 11)]


def plants(bench: Bench) -> Rows:
    scenario = write_scenario(bench.scratch / "plants", rivers=10)
    large = bench.run(scenario)
    yield ["50 plants", large, *_times(large, _five_plants(bench), "5 plants", 15)]
    yield _against_release(bench, "50 plants", scenario)


PARTS = (year, peer, sweep, weeks, river, zones, years, plants)


def _five_plants(bench: Bench) -> Measured:
    return bench.run(write_scenario(bench.scratch / "base"))


def _against_release(bench: Bench, name: str, scenario: Path) -> list[object]:
    runs = bench.run(scenario), bench.run(scenario, release=True)
    gaps_usd = sum(run.summary["gap_usd"] for run in runs)
    bench.agree(f"{name}, in the release", *(run.summary["objective_usd"] for run in runs), gaps_usd)
    return _pace(name, *runs)


def _pace(name: str, ours: Measured, release: Measured) -> list[object]:
    return [
        name,
        ours,
        f"Release: {release}",
        f"Pace {at_least(release.seconds / ours.seconds, 2, '{:.2f}')}",
    ]


def _times(run: Measured, base: Measured, name: str, most: float) -> list[str]:
    return [f"{name}: {base}", f"Time {at_most(run.seconds / base.seconds, most, '{:.2f}')}"]
