"""Each kind of result is corrupted, and the rule that guards it must object."""

import numpy as np
import pytest
from results.helpers import copy_of, edit_document, edit_table

from gomcli.components.common.balances import STANDING_TERMS
from gomcli.results.audit import audit_folder

TERMS = [term.name for term in STANDING_TERMS]
HOUR = 30
LAST_HOUR, TARGET_HOUR = 71, 47
SECOND = 72 + HOUR  # the same hour of the second plant or market


def cell(table, column, change, row=HOUR):
    def edit(frame):
        frame.loc[row, column] = change(frame.loc[row, column]) if callable(change) else change

    return lambda folder: edit_table(folder, table, edit)


def rows(table, edit):
    return lambda folder: edit_table(folder, table, edit)


def summary(key, change):
    return lambda folder: edit_document(folder, "summary", key, change)


def plus(amount):
    return lambda value: value + amount


def both(*edits):
    return lambda folder: [edit(folder) for edit in edits]


def slow_leak(frame):
    frame.loc[:71, "storage_hm3"] -= 5e-6 * np.arange(72)


IN_EVERY_CASE = [
    ("complete tables", rows("hourly", lambda frame: frame.iloc[:-1])),
    ("complete tables", rows("plants", lambda frame: frame.iloc[[0, *range(len(frame) - 1)]])),
    ("complete tables", cell("markets", "market", "north")),
    ("finite numbers", cell("hourly", "energy_price_usd_per_mwh", np.nan)),
    ("finite numbers", cell("plants", "water_value_usd_per_hm3", np.inf)),
    ("readable files", rows("plants", lambda frame: frame.drop(columns="spill_m3s"))),
    ("water balance", cell("plants", "storage_hm3", plus(1e-4))),
    ("water balance", cell("plants", "spill_m3s", plus(0.1))),
    ("water balance", rows("plants", slow_leak)),
    ("water balance", cell("inputs_plants", "inflow_m3s", plus(0.1))),
    ("pumped flow", cell("hourly", "pump_m3s", plus(0.1))),
    ("flow limits", cell("plants", "turbine_m3s", 430.1)),
    ("flow limits", cell("plants", "spill_m3s", -0.1)),
    ("flow limits", cell("plants", "wasted_m3s", -0.1)),
    ("outflow limits", cell("plants", "spill_m3s", 901, SECOND)),
    ("outflow limits", both(*(cell("plants", flow, 29.9, SECOND) for flow in ("turbine_m3s", "spill_m3s")))),
    ("forebay limits", cell("plants", "storage_hm3", 27.01, SECOND)),
    ("forebay limits", cell("plants", "storage_hm3", 17.99, SECOND)),
    ("storage curve", cell("plants", "forebay_m", plus(0.001))),
    ("storage curve", cell("plants", "forebay_m", np.nan)),
    ("generation limits", cell("plants", "power_mw", 300.1, SECOND)),
    ("generation limits", cell("plants", "power_mw", 29.9, SECOND)),
    ("power curve", cell("plants", "power_mw", plus(0.01))),
    ("power curve", cell("plants", "turbine_m3s", plus(-0.1))),
    ("energy balance", cell("hourly", "unserved_mw", plus(0.01))),
    ("energy balance", cell("hourly", "surplus_mw", plus(0.01))),
    ("energy balance", cell("markets", "import_mw", plus(0.01))),
    ("shortfall signs", cell("hourly", "reserve_down_shortfall_mw", -0.01)),
    *(
        ("restated columns", cell("hourly", f"{column}_mw", plus(0.01)))
        for column in ("load", "wind", "fixed_generation", "hydro", "net_export", "contingency")
    ),
    ("restated columns", cell("markets", "price_usd_per_mwh", plus(0.01))),
    ("tie limits", cell("markets", "export_mw", 40.1, SECOND)),
    ("tie limits", cell("markets", "import_mw", 60.1, SECOND)),
    ("real-time limits", cell("hourly", "real_time_import_mw", 50.1)),
    ("tie room for reserves", cell("hourly", "spinning_sale_mw", 1000)),
    ("tie room for reserves", cell("hourly", "regulation_down_sale_mw", 1000)),
    ("reserve sale limits", cell("hourly", "regulation_up_sale_mw", 80.1)),
    ("curtailment", cell("hourly", "curtailed_mw", 0.1)),
    ("restated columns", cell("plants", "outflow_m3s", plus(0.1))),
    ("flow limits", cell("plants", "gate_m3s", 0.1)),
    ("integer pump states", cell("hourly", "pump_on", 0.5)),
    ("pump load", both(cell("hourly", "pump_on", 1), cell("hourly", "pump_mw", 9.9))),
    ("pump load", both(cell("hourly", "pump_on", 0), cell("hourly", "pump_mw", 0.1))),
    ("pump load", cell("hourly", "pump_mw", 100.1)),
    *(
        ("pump reserves", both(cell("hourly", "pump_mw", load_mw), cell("hourly", f"pump_{share}_mw", 1)))
        for share, load_mw in [
            ("regulation_up", 0.5),
            ("following_up", 0.5),
            ("regulation_down", 99.5),
            ("following_down", 99.5),
        ]
    ),
    ("regulation up", cell("plants", "power_mw", 650)),
    ("regulation down", both(cell("plants", "power_mw", 0), cell("hourly", "pump_regulation_down_mw", 0))),
    ("total reserve up", cell("inputs_hourly", "following_up_mw", 1000)),
    ("total reserve down", cell("inputs_hourly", "following_down_mw", 1000)),
    ("reserves by provider", cell("reserves", "contingency_mw", plus(0.01))),
    (
        "reserves by provider",  # the right total, but from a plant without AGC
        both(cell("reserves", "regulation_up_mw", plus(-1)), cell("reserves", "regulation_up_mw", 1, SECOND)),
    ),
    *((f"{term} term", summary(f"terms_usd.{term}", plus(1))) for term in TERMS),
    ("objective", summary("objective_usd", plus(-1))),
    ("bound", summary("bound_usd", 0.0)),
    ("bound", summary("status", "excellent")),
    ("summary figures", summary("wind_mwh", plus(1))),
    ("summary figures", summary("shortfall.hours", plus(1))),
    ("summary figures", summary("head_error.net_mwh", plus(1))),
    ("summary figures", summary("term_parts_usd.energy_trade.real_time_price_effect", plus(1))),
    ("summary figures", summary("pump_mw", 0.0)),
    ("unchanged files", lambda folder: (folder / "manifest.json").unlink()),
]
LONG_TERM = [
    ("target bands", cell("plants", "storage_hm3", 1593.7, TARGET_HOUR)),  # 570.2 m is 1,593.6 hm3
    ("final storage", cell("plants", "storage_hm3", plus(0.001), 72 + LAST_HOUR)),
    ("storage_value term", cell("plants", "storage_hm3", plus(0.001), LAST_HOUR)),
    ("real-time limits", cell("hourly", "real_time_export_mw", 0.1)),
    ("bound", summary("bound_usd", None)),
    ("bound", summary("gap_usd", plus(5))),
]
ROLLING = [
    ("day boundaries", cell("handovers", "start_storage_hm3", plus(0.001), 3)),
    ("day boundaries", rows("handovers", lambda frame: frame.iloc[1:])),
    ("day boundaries", cell("states", "value", plus(0.01), 3)),
    ("day boundaries", rows("states", lambda frame: frame.iloc[1:])),
    ("kept schedules", cell("schedules", "export_mw", plus(0.01))),
    ("kept schedules", cell("schedules", "import_mw", plus(0.01), SECOND)),
    ("tie limits", both(cell("markets", "import_mw", 290), cell("markets", "export_mw", 0),
                        cell("hourly", "real_time_import_mw", 11), cell("hourly", "real_time_export_mw", 0))),
    ("window gaps", cell("windows", "bound_usd", plus(-1000), 1)),
    ("window gaps", rows("windows", lambda frame: frame.iloc[1:])),
    ("window gaps", summary("rolling.largest_window_gap_usd", plus(1))),
    ("scenarios", cell("scenarios", "probability", plus(0.01))),
    ("scenarios", cell("scenarios", "value_mw", np.nan)),
    ("expected wind", cell("scheduled", "expected_wind_mw", plus(0.1))),
    ("real-time price", cell("scheduled", "real_time_price_usd_per_mwh", plus(0.01))),
    ("reference run", summary("rolling.reference_storage_value_usd", plus(10))),
    ("storage_value term", cell("reference", "storage_hm3", plus(0.01), 72 + LAST_HOUR)),
    ("summary figures", summary("broken_bands", [{"plant": "upper"}])),
]  # fmt: skip
CORRUPTIONS = [
    pytest.param(case, rule, corrupt, id=f"case{case}-{rule}")
    for case, own in ((2, LONG_TERM), (4, ROLLING))
    for rule, corrupt in IN_EVERY_CASE + own
]


def broken_rules(folder):
    return {violation.rule for violation in audit_folder(folder).violations}


@pytest.mark.parametrize(("case", "rule", "corrupt"), CORRUPTIONS)
def test_a_corrupt_result_breaks_its_rule(solved, tmp_path, case, rule, corrupt):
    folder = copy_of(solved(case, 100), tmp_path / "run")
    corrupt(folder)
    assert rule in broken_rules(folder)


@pytest.mark.parametrize(("case", "own"), [(2, LONG_TERM), (4, ROLLING)])
def test_every_rule_is_put_to_the_test(solved, case, own):
    audit = audit_folder(solved(case, 100).path)
    assert audit.passed
    assert set(audit.rules) <= {rule for rule, _ in IN_EVERY_CASE + own}


@pytest.mark.parametrize("term", TERMS)
def test_a_wrong_term_of_case_3_breaks_only_its_own_rule(solved, tmp_path, term):
    folder = copy_of(solved(3), tmp_path / "run")
    summary(f"terms_usd.{term}", plus(1))(folder)
    assert broken_rules(folder) == {f"{term} term"}


def test_the_order_of_rows_means_nothing(solved, tmp_path):
    run = solved(4, 100)
    folder = copy_of(run, tmp_path / "run")
    for table in set(run.table_names) - {"inputs_hourly"}:
        edit_table(folder, table, lambda frame: frame.sample(frac=1, random_state=0))
    assert broken_rules(folder) == set()


def test_a_violation_names_the_plant_the_hour_and_the_amounts(solved, tmp_path):
    folder = copy_of(solved(2), tmp_path / "run")
    cell("plants", "power_mw", 301, SECOND)(folder)
    details = {violation.rule: violation.detail for violation in audit_folder(folder).violations}
    assert (
        details["generation limits"]
        == "the power of lower is 301 MW, above 300, in the hour from 2027-05-29 06:00"
    )
