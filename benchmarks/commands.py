"""Whole commands on the synthetic bundled system."""

from pathlib import Path
from statistics import median

from benchmarks.measure import CONFIGS, at_most, gom_run, measure, table

_HEADINGS = ["Command", "Seconds (target)", "Also"]


def commands(scratch: Path) -> None:
    def rows():
        help_s = median(measure("gomcli", "--help").seconds for _ in range(9))
        yield ["`gom --help`", at_most(help_s, 0.3, "{:.2f}"), "median of 9"]
        smoke_s = median(gom_run(CONFIGS / "smoke.yaml", scratch)[0].seconds for _ in range(5))
        yield ["`gom run configs/smoke.yaml`", at_most(smoke_s, 3), "median of 5"]
        for name, most_s in (("wind20_normal.yaml", 60), ("wind20_normal_pump.yaml", 180)):
            run, summary = gom_run(CONFIGS / name, scratch)
            also = f"{run.peak_mb:,.0f} MB, gap ${summary['gap_usd']:,.0f}"
            yield [f"`gom run configs/{name}`", at_most(run.seconds, most_s), also]
        study = measure("gomcli", "study", CONFIGS / "smoke_study.yaml", "--out", scratch / "study")
        yield ["`gom study configs/smoke_study.yaml`", at_most(study.seconds, 60), f"{study.peak_mb:,.0f} MB"]
        sweep = measure("gomcli", "sweep", CONFIGS / "wind20_normal.yaml", "--out", scratch / "sweep")
        also = f"six sizes, {sweep.peak_mb:,.0f} MB"
        yield ["`gom sweep configs/wind20_normal.yaml`", at_most(sweep.seconds, 360), also]
        year, page = max((scratch / "sweep" / "runs").iterdir()), scratch / "report.html"
        report = measure("gomcli", "report", year, "--out", page)
        also = f"a file of {at_most(page.stat().st_size / 1e6, 10)} MB"
        yield ["`gom report` of a year with the pump", at_most(report.seconds, 10), also]

    table("Commands", _HEADINGS, rows())


def rolling(scratch: Path) -> None:
    def rows():
        for name, most_s in (("wind20_normal_case4.yaml", 720), ("wind20_normal_case4_pump.yaml", 1200)):
            run, _ = gom_run(CONFIGS / name, scratch)
            also = f"{at_most(run.peak_mb, 2000, '{:,.0f}')} MB"
            yield [f"`gom run configs/{name}`", at_most(run.seconds, most_s, "{:,.0f}"), also]

    table("Rolling years of 48 scenarios, each with its Case 2 run", _HEADINGS, rows())
