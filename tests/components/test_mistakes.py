"""One slip in a system that uses every key gives one message, at its key: a refusal, or else a warning."""

import shutil

import pytest
from support import CASES

from gomcli.system.prepare import examine

SYSTEM = (CASES / "everything.system.yaml").read_text()
YEARLY = "{every_year: {05-01: 785, 09-15: 804, 11-01: 803}}"
REFUSED = [
    ("time_h: 2.5", "time_h: -1", "head.travel_time_h: must be greater than or equal to 0"),
    ("time_h: 2.5", "time_h: 2.5 m", "head.travel_time_h: '2.5 m' measures level"),
    ("fall_m3s_per_h: 12", "fall_m3s_per_h: -12", "cannot be negative"),
    ("min_spill_m3s: 8", "min_spill_m3s: 10%", "measures share, but flow is needed"),
    ("min_spill_m3s: 8", "min_spill_m3s: 901", "901 is above max_outflow_m3s"),
    ("max_gate_m3s: 15", "max_spill_m3s: 1\n    min_spill_m3s: 2", "2 is above max_spill_m3s"),
    ("    units_mw: [110, 110]\n", "", "gorge.mw_per_m3s: needs units_mw too"),
    ("units_mw: [90]", "units_mw: [90]\n    mw_per_m3s: 1", "takes the place of power_curve"),
    (
        "mw_per_m3s: 0.7",
        "mw_per_m3s: 0.7\n    tailwater_m: 1\n    reference_head_m: 9",
        "by volume has no level",
    ),
    ("targets_hm3: 8", "targets_hm3: 18", "outside the reservoir's 0 to 14 hm3"),
    ("targets_hm3: 0.5", "targets_m: 0.5", "use targets_hm3 in its place"),
    (", targets_hm3: 0.5", "", "the key 'targets_hm3' is missing"),
    ("capacity_hm3: 1.5, ", "", "needs a storage_curve of two or more [m, hm3] points, or capacity_hm3"),
    ("capacity_hm3: 1.5", "capacity_hm3: 1.5, storage_curve: [[1, 0], [2, 1]]", "keep one of them"),
    ("05-01: 785", "02-29: 785", "'02-29' is not a day of every year"),
    (YEARLY, "{05-01: 785, 09-15: 804}", "to repeat them, {every_year: {05-01: ...}}"),
    ("[[780, 0], [795, 300], [810, 800]]", "curve.csv", "curve.csv: there is no such file"),
    ("load_mw: load_town", "load_mw: load_town + 5", "write {sum: [a, b]}"),
    ("load_mw: load_town", "load_mw: [load_town, 5]", "write {sum: [a, b]}"),
    ("reversible: true", "size_mw: 50", "The scenario's pump_mw sizes this pump"),
    ("size_mw: 40, ", "", "pumps.old: the key 'size_mw' is missing"),
    ("pumps:\n  old: {", "pumps: {", "pumps: each needs a name"),
    ("  pass: {", "  - {", "lines: each needs a name"),
    ("size_mw: 40", "size_mw: 40, reversible: true", "could never stop to pump"),
    ("from: gorge, to: head", "from: gorge, to: weir, reversible: true", "'weir' (to) has no turbines"),
    ("  gorge:\n    zone: town\n", "  gorge:\n", "plants.gorge: the system has zones, so this needs `zone`"),
    ("    zone: town\n    price", "    price", "markets.abroad: the system has zones"),
    *(
        (f"{name}: {{zone: {zone}, ", f"{name}: {{", f"{name}: the system has zones")
        for name, zone in [("gas", "town"), ("depot", "town"), ("ridge", "valley"), ("old", "valley")]
    ),
    ("gas: {zone: town", "gas: {zone: Town", "Did you mean 'town'?"),
    ("synthetic: true", "load_mw: 5", "move this into them, as zones.NAME.load_mw"),
    ("to: town", "to: city", "lines.pass.to: there is no zone 'city'"),
    ("to: town", "to: valley", "from and to are both 'valley'"),
    ("loss_share: 3%", "loss_share: 1", "for one percent write 1%"),
    ("reverse_limit_mw: 130", "reverse_limit_mw: -130", "cannot be negative"),
    ("share: 0.7", "share: 0.6", "their shares sum to 0.9"),
    ("price_discount: 0.1", "capacity_factor: 0.1", "move this into each, as farms.NAME.capacity_factor"),
    ("reserves: spinning", "reserves: true", "must be 'none', 'spinning' or 'regulation'"),
    ("efficiency: 0.88", "efficiency: 88", "for 88 percent write 88%"),
    ("energy_mwh: 180", "energy_mwh: 180 MW", "measures power, but energy is needed"),
    ("[[100, 4], [250, 15]]", "[[250, 15], [100, 4]]", "both numbers must rise"),
]
WARNED = [
    ("mw_per_m3s: 0.7", "mw_per_m3s: 70", "needs a head of over 7,000 m"),
    ("available_mw: 190", "available_mw: 0.9", "gorge.available_mw: is never above 1 MW"),
    ("capacity_mw: solar_mw", "capacity_mw: wind_ridge", "solar.capacity_mw: is never above 1 MW"),
    ("capacity_hm3: 14", "capacity_hm3: 14000000", "an hm3 is a million m3"),
    ("110%", "110", "for 110 percent write 110%"),
    ("min_mw: 30", "min_mw: 300", "so it always runs at 220 MW"),
    ("cost_usd_per_mwh: 62", "cost_usd_per_mwh: 6200", "so the optimum sheds load first"),
    ("curtailment_usd_per_mwh: 5", "curtailment_usd_per_mwh: 5000", "so the optimum leaves a surplus first"),
    ("size_mw: 40, min_load: 0.5", "size_mw: 40, start_cost_usd: 9", "is paid at most once"),
    ("zones:\n", "zones:\n  island:\n", "zones.island: no line reaches it"),
    (", history: wind_coast", "", "coast: has no history"),
]
IDLE = [
    ("plants.head.reservoir.water_value_usd_per_hm3", {"plants.head.reservoir.target_band_m": 0}),
    ("plants.gorge.reservoir.water_value_usd_per_hm3", {"plants.gorge.reservoir.target_band_hm3": 0}),
    ("plants.top.reservoir.target_band_hm3", {"plants.top.reservoir.target_band_hm3": 0.1}),
    (
        "plants.top.reservoir.target_band_hm3",
        {"plants.top.reservoir": {"targets_hm3": {"by_water_year": {"normal": 1}}, "target_band_hm3": 0.1}},
    ),
    ("plants.head.max_gate_m3s", {"plants.head.max_gate_m3s": 5}),
    (
        "plants.weir.max_spill_m3s",
        {"plants.weir": {"max_gate_m3s": None, "spill_to": None, "max_spill_m3s": 5}},
    ),
    ("plants.weir.agc", {"plants.weir.agc": True}),
    *(
        (f"plants.weir.{key}", {f"plants.weir.{key}": 5})
        for key in ("min_generation_mw", "available_mw", "ramp_mw_per_h")
    ),
    ("plants.mouth.travel_time_h", {"plants.mouth.travel_time_h": 2}),
    ("plants.gorge.initial_outflow_m3s", {"plants.gorge.travel_time_h": 0}),
    ("batteries.shed.reserve_hours", {"batteries.shed.reserve_hours": 2}),
    ("markets.abroad.depth", {"markets.abroad.depth": [[400, 5]]}),
    ("real_time", {"real_time.export_limit_mw": 0, "real_time.import_limit_mw": 0}),
    ("real_time.extreme_over_mw", {"real_time.price_factor_over": 1}),
    ("reserves.charge", {"pump": None, "pump_mw": 0, "pumps": None, "batteries": None}),
    ("reserves.sold_over", {"reserves.price_usd_per_mw": None}),
    ("reserves.rules.first_heavy_hour", {"reserves.rules.regulation_heavy_share": 0.015}),
    ("reserves.rules.following_wind_share", {"wind": None, "wind_penetration": 0}),
    *(
        (key, {"reserves.required": False})
        for key in ("reserves.rules", "reserves.charge", "wind.regulation_mw")
    ),
    *(
        (key, {"reserves.required": False, "reserves.sold_over": None})
        for key in (
            "reserves.price_usd_per_mw",
            "reserves.backing_hours",
            "shortfall.reserve_usd_per_mw",
            "plants.head.agc",
            "generators.gas.reserves",
        )
    ),
    ("wind.price_discount", {"markets": None, "real_time": None, "reserves.sold_over": None}),
    ("wind_penetration", {"wind.reference_peak_mw": 0}),
    ("solver.method", {"solver": {"name": "highs", "method": "single"}}),
    ("short_term.target_penalty", {"case": 3, "short_term": {"end_storage": "fixed", "target_penalty": 0.1}}),
    ("short_term.load_samples", {"case": 3, "short_term.load_error": False}),
    ("short_term.wind_classes", {"case": 4, "short_term.wind_method": "forecast"}),
]


def findings(folder, old="", new=""):
    assert old in SYSTEM
    shutil.copytree(CASES / "valley", folder / "valley")
    (folder / "everything.system.yaml").write_text(SYSTEM.replace(old, new, 1))
    shutil.copy(CASES / "everything.yaml", folder)
    return examine(folder / "everything.yaml").findings


@pytest.mark.parametrize(("old", "new", "words"), REFUSED)
def test_a_mistake_is_refused(tmp_path, old, new, words):
    (problem,) = findings(tmp_path, old, new).problems
    assert words in problem


@pytest.mark.parametrize(("old", "new", "words"), WARNED)
def test_a_likely_mistake_is_warned_of(tmp_path, old, new, words):
    found = findings(tmp_path, old, new)
    (warning,) = found.warnings
    assert words in warning and not found.problems


@pytest.mark.parametrize(("key", "overrides"), IDLE)
def test_a_key_without_effect_is_named(key, overrides):
    found = examine(CASES / "everything.yaml", overrides).findings
    assert not found.problems
    assert any(f": {key}: has no effect, because" in warning for warning in found.warnings), found.warnings


@pytest.mark.parametrize(("days", "warned"), [(2, True), (3, False)])
def test_a_window_too_short_to_see_its_water_arrive_is_warned_of(days, warned):
    overrides = {"case": 3, "end": "2027-09-18", "short_term.horizon_days": days}
    warnings = examine(CASES / "everything.yaml", overrides).findings.warnings
    assert [text.endswith("raise short_term.horizon_days to 3") for text in warnings] == [True] * warned


def test_travel_times_add_up_past_a_plant_that_cannot_hold_the_water():
    overrides = {"case": 3, "end": "2027-09-18", "short_term.horizon_days": 3}
    overrides |= {"plants.head.downstream": "weir", "plants.head.travel_time_h": 20}
    (warning,) = examine(CASES / "everything.yaml", overrides).findings.warnings
    assert "plants.head.travel_time_h" in warning and warning.endswith("horizon_days to 4")  # 20 + 30 hours


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("[[100, 4],", "[[0.1 GW, 4 $/MWh],"),
        ("max_spill_m3s: 0", "max_spill_m3s: 0\n    max_gate_m3s: 0"),
    ],
)
def test_what_is_sound_draws_nothing(tmp_path, old, new):
    found = findings(tmp_path, old, new)
    assert found.problems + found.warnings == []
