from functools import cache

import pytest
from results.helpers import solve


@pytest.fixture(scope="session")
def solved(tmp_path_factory):
    """Three days of a small cascade, solved once for each case and pump."""
    folder = tmp_path_factory.mktemp("runs")

    @cache
    def run(case, pump_mw):
        if case > 2:
            run(2, pump_mw)
        return solve(folder / f"case{case}{'_pump' if pump_mw else ''}", case=case, pump_mw=pump_mw)

    return lambda case, pump_mw=0: run(case, pump_mw)
