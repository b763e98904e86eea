"""Whole commands on the synthetic bundled system."""

from benchmarks.measure import CONFIGS, Bench, at_most, table

_HEADINGS = ["Command", "Seconds (target)", "Memory (MB)"]


def commands(bench: Bench) -> None:
    saved = bench.scratch / "year"

    def row(name: str, most_s: float, *arguments: object) -> list[object]:
        run = bench.measure("gomcli", *arguments)
        return [name, at_most(run.seconds, most_s, "{:.3g}"), f"{run.peak_mb:,.0f}"]

    def rows():
        yield row("`gom --help`", 0.3, "--help")
        yield row("`gom run configs/smoke.yaml`", 3, "run", CONFIGS / "smoke.yaml")
        yield row("`gom study configs/smoke_study.yaml`", 60, "study", CONFIGS / "smoke_study.yaml")
        yield row("`gom sweep configs/wind20_normal.yaml`", 360, "sweep", CONFIGS / "wind20_normal.yaml")
        year = ("run", CONFIGS / "wind20_normal_pump.yaml", "--out", saved, "--overwrite")
        yield row("`gom run configs/wind20_normal_pump.yaml`", 180, *year)
        yield row("`gom report` of that year", 10, "report", saved, "--out", "report.html")

    table("Commands", _HEADINGS, rows())


def rolling(bench: Bench) -> None:
    def rows():
        for name, most_s in (("wind20_normal_case4.yaml", 720), ("wind20_normal_case4_pump.yaml", 1200)):
            run = bench.run(CONFIGS / name)
            yield [
                f"`gom run configs/{name}`",
                at_most(run.seconds, most_s, "{:,.0f}"),
                f"{run.peak_mb:,.0f}",
            ]

    table("Rolling years, each with its Case 2 run", _HEADINGS, rows())
