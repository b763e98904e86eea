"""The rules of the keys beyond the thesis, each broken in a run of the system that uses them all."""

import numpy as np
import pytest
from results.helpers import copy_of, edit_document, edit_table

from gomcli.components.common.verdict import Audit
from gomcli.results.arrays import RunArrays
from gomcli.results.audit import audit_folder, audit_run

HOUR = 30


def put(table, name, **values):
    """Sets one hour of a member's results. A function gets the table's columns for that member."""

    def edit(saved):
        columns = getattr(saved, table)
        own = (
            columns
            if name is None
            else {key: rows[saved.names(table).index(name)] for key, rows in columns.items()}
        )
        for key, value in values.items():
            own[key][HOUR] = value(own[key]) if callable(value) else value

    return edit


def plus(amount):
    return lambda values: values[HOUR] + amount


def jump(amount):
    return lambda values: values[HOUR - 1] + amount


def both(*edits):
    return lambda saved: [edit(saved) for edit in edits]


def depot(**values):
    idle = {"charge_mw": 0, "discharge_mw": 0, "energy_mwh": 90}
    idle |= {f"{kind}_{way}_mw": 0 for kind in ("regulation", "following") for way in ("up", "down")}
    return put("batteries", "depot", **idle | values)


def pumping(on):
    return put("hourly", None, pump_on=on)


def old(**values):
    return put("pumps", "old", **values)


CORRUPTIONS = [
    ("water balance: the storage of mouth", put("plants", "weir", gate_m3s=plus(-1), spill_m3s=plus(1))),
    ("flow limits: the gate flow of weir", put("plants", "weir", gate_m3s=15.01)),
    ("flow limits: the spill of head", put("plants", "head", spill_m3s=175.01)),
    ("flow limits: the spill of mouth", put("plants", "mouth", spill_m3s=7.99)),
    ("flow limits: the turbine flow of gorge", put("plants", "gorge", turbine_m3s=190 / 0.7 + 0.01)),
    ("flow limits: the turbine flow of top", both(pumping(1), put("plants", "top", turbine_m3s=0.01))),
    ("generation limits: the power of gorge", put("plants", "gorge", power_mw=190.01)),
    ("generation limits: the power of top", put("plants", "top", power_mw=55.01)),
    ("forebay limits: the storage of gorge", put("plants", "gorge", storage_hm3=13.001)),
    ("forebay limits: the storage of gorge", put("plants", "gorge", storage_hm3=1.999)),
    ("storage curve: gorge has a level", put("plants", "gorge", forebay_m=5)),
    *(
        (
            "ramp limits: the change in the outflow of mouth",
            put("plants", "mouth", turbine_m3s=jump(step), spill_m3s=jump(0)),
        )
        for step in (30.01, -12.01)
    ),
    *(
        ("ramp limits: the change in the power of head", put("plants", "head", power_mw=jump(mw)))
        for mw in (150.1, -150.1)
    ),
    (
        "power curve: the power beside a limited spillway of head",
        put("plants", "head", turbine_m3s=100, power_mw=140),
    ),
    ("pump load: the load of old", old(pump_on=1, pump_mw=19.9)),
    ("pump load: the load of old", old(pump_on=1, pump_mw=40.1)),
    ("integer pump states: pump_on of old", old(pump_on=0.5)),
    ("pumped flow: the pumped flow of old", old(pump_m3s=plus(0.1))),
    ("pump reserves: pump_regulation_up_mw of old", old(pump_on=1, pump_mw=21, pump_regulation_up_mw=1.1)),
    ("pump reserves: pump_regulation_down_mw of old", old(pump_on=0, pump_mw=0, pump_regulation_down_mw=1)),
    (
        "pump reserves: pump_following_up_mw of old",
        old(pump_mw=5, pump_regulation_up_mw=3, pump_following_up_mw=3),
    ),
    (
        "pump reserves: pump_following_down_mw of old",
        old(pump_mw=35, pump_regulation_down_mw=3, pump_following_down_mw=3),
    ),
    (
        "pump reserves: pump_regulation_down_mw is",
        both(pumping(1), put("hourly", None, pump_mw=10, pump_regulation_down_mw=39)),
    ),
    ("generator limits: the power of gas", put("generators", "gas", power_mw=29.9)),
    ("generator limits: the power of gas", put("generators", "gas", power_mw=220.1)),
    ("generator ramps: the change in the power of gas", put("generators", "gas", power_mw=jump(60.1))),
    ("battery energy: the energy of depot", put("batteries", "depot", charge_mw=plus(0.01))),
    ("battery energy: the energy of depot is 180.1 MWh, above", depot(energy_mwh=180.1)),
    ("battery energy: the energy of depot is -0.1 MWh, below", depot(energy_mwh=-0.1)),
    ("battery power: the charge of depot", depot(charge_mw=-0.1)),
    ("battery power: the discharge of depot", depot(charge_mw=30, discharge_mw=30.1)),
    ("battery reserves: following_up_mw of shed", put("batteries", "shed", following_up_mw=0.1)),
    ("battery reserves: regulation_up_mw of depot", depot(regulation_up_mw=-0.1)),
    (
        "battery reserves: the reserve up of depot",
        depot(discharge_mw=50, regulation_up_mw=5, following_up_mw=5.1),
    ),
    ("battery reserves: the reserve down of depot", depot(charge_mw=50, following_down_mw=10.1)),
    ("battery reserves: the energy behind the reserve up", depot(regulation_up_mw=45.1)),
    ("battery reserves: the energy behind the reserve down", depot(regulation_down_mw=45.1 / 0.88)),
    ("line limits: forward_mw of pass", put("lines", "pass", forward_mw=330.1)),
    ("line limits: reverse_mw of pass", put("lines", "pass", reverse_mw=130.1)),
    ("line limits: reverse_mw of pass", put("lines", "pass", reverse_mw=-0.1)),
    ("energy balance: supply less demand of", put("lines", "pass", forward_mw=plus(1), reverse_mw=plus(1))),
    (
        "energy balance: supply less demand of",
        both(put("zones", "town", unserved_mw=1), put("zones", "valley", surplus_mw=1)),
    ),
    ("shortfall signs: unserved_mw of town", put("zones", "town", unserved_mw=-1)),
    ("restated columns: load_mw of town", put("zones", "town", load_mw=plus(1))),
    ("restated columns: energy_price_usd_per_mwh", put("zones", "town", energy_price_usd_per_mwh=plus(1))),
    ("curtailment: curtailed_mw of coast", put("farms", "coast", curtailed_mw=154)),
    ("curtailment: curtailed_mw of coast", put("farms", "coast", curtailed_mw=-0.1)),
    ("restated columns: wind_mw of ridge", put("farms", "ridge", wind_mw=plus(1))),
    ("restated columns: curtailed_mw", put("hourly", None, curtailed_mw=plus(1))),
    ("battery power: the discharge of depot", depot(discharge_mw=-0.1)),
    ("pump reserves: pump_following_up_mw of old", old(pump_following_up_mw=-0.1)),
    ("reserve sale limits: spinning_sale_mw", put("hourly", None, spinning_sale_mw=-0.1)),
    ("real-time limits: the real-time export", put("hourly", None, real_time_export_mw=-0.1)),
    ("tie limits: the export of abroad", put("markets", "abroad", export_mw=-0.1)),
    ("tie limits: the import of abroad", put("markets", "abroad", import_mw=-0.1)),
    ("flow limits: the turbine flow of head", put("plants", "head", turbine_m3s=-0.1)),
    ("flow limits: the gate flow of weir", put("plants", "weir", gate_m3s=-0.1)),
    ("flow limits: the wasted flow of head", put("plants", "head", turbine_m3s=5, wasted_m3s=5.1)),
    # An empty pond backs no reserve, though the plant has room.
    (
        "reserves by provider: the regulation up of top",
        both(
            pumping(0),
            put("plants", "top", storage_hm3=0, power_mw=0),
            lambda saved: saved.reserves["regulation_up_mw"][0].fill(1),
        ),
    ),
    (
        "reserves by provider: the reserve up of top",
        both(pumping(1), lambda saved: saved.reserves["contingency_mw"][0].fill(1)),
    ),
]


def violations(audit: Audit):
    return [f"{violation.rule}: {violation.detail}" for violation in audit.violations]


@pytest.mark.parametrize(("start", "corrupt"), CORRUPTIONS, ids=[start for start, _ in CORRUPTIONS])
def test_a_corrupt_result_breaks_its_rule(everything, start, corrupt):
    saved = RunArrays(run := everything(2))
    corrupt(saved)
    found = violations(audit_run(saved, run.summary))
    assert any(text.startswith(start) for text in found), found


@pytest.mark.parametrize("term", ["wear", "generation_cost", "start_cost", "curtailment", "energy_trade"])
def test_each_new_term_is_priced_again(everything, tmp_path, term):
    folder = copy_of(everything(3), tmp_path / "run")
    edit_document(folder, "summary", f"terms_usd.{term}", lambda usd: usd + 1)
    assert [violation.rule for violation in audit_folder(folder).violations] == [f"{term} term"]


def test_a_battery_must_end_where_it_began_in_case_2(everything):
    saved = RunArrays(run := everything(2))
    saved.batteries["energy_mwh"][0, -1] += 0.88
    saved.batteries["charge_mw"][0, -1] += 1
    assert any(
        "the energy of depot is 72.88 MWh, not 72," in text
        for text in violations(audit_run(saved, run.summary))
    )


STATE = [
    ("plants.outflow_m3s", "weir"),
    ("plants.spill_m3s", "weir"),
    ("plants.power_mw", "head"),
    ("generators.power_mw", "gas"),
    ("batteries.energy_mwh", "depot"),
    ("pumps.pump_on", ""),
]


@pytest.mark.parametrize(("quantity", "name"), STATE)
def test_all_that_a_day_is_handed_is_audited(everything, tmp_path, quantity, name):
    def edit(frame):
        own = (frame["quantity"] == quantity) & (frame["name"] == name) & (frame["hours_before"] == 1)
        frame.loc[np.flatnonzero(own)[-1], "value"] += 1

    folder = copy_of(everything(3), tmp_path / "run")
    edit_table(folder, "states", edit)
    assert [violation.rule for violation in audit_folder(folder).violations] == ["day boundaries"]
