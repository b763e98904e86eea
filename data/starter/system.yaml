# An invented river with two plants. Change it step by step into yours, and run
# `gom check case2_pump.yaml` after each step. `gom schema system` describes every key.
name: Starter river
synthetic: true  # marks every result as synthetic; remove it once the data is your own
timezone: UTC  # the clock of all time stamps, such as America/Vancouver or UTC-8

# One row an hour, stamped with the start of the hour. Most numbers below may be replaced by the
# name of a column, or by {by_month: {jan: ..., feb: ...}} or {by_water_year: {dry: ..., wet: ...}}.
tables: [series.csv]

load_mw: load_mw
load_forecast_mw: load_forecast_mw  # its errors become the load scenarios of Cases 3 and 4
fixed_generation_mw: {biomass: 60}  # generation that must be taken

wind:
  reference_peak_mw: 600  # a scenario's wind_penetration is a percentage of this
  capacity_factor: wind_cf  # 0 to 1
  regulation_mw: {by_wind_penetration: {0: 0, 20: 3, 100: 10}}  # what wind adds, both up and down
  price_discount: 0.1  # the share of the price that is lost at full wind output

markets:  # each behind its own tie
  neighbour:
    price_usd_per_mwh: price_usd_per_mwh
    export_limit_mw: 250
    import_limit_mw: 250
    wheeling_usd_per_mwh: 2

reserves:
  price_usd_per_mw: {regulation_up: 10, regulation_down: 8, spinning: 5}
  backing_hours: 1  # upward reserve needs this many hours of water behind it
  sold_over: neighbour  # without it, no reserves are sold
  max_sale_mw: {regulation_up: 50, regulation_down: 50, spinning: 80}

plants:
  upper:
    downstream: lower  # receives the turbine flow and the spill
    agc: true  # can hold regulation reserve
    units_mw: [150, 150, 150]
    power_curve: [[0, 0], [200, 280], [280, 385], [340, 450]]  # [m3/s, MW], with falling slopes
    tailwater_m: 400  # with reference_head_m, makes power follow the planned level
    reference_head_m: 160
    inflow_m3s: upper_inflow_m3s
    outages:
      - {unit: 3, start: 2027-03-13, end: 2027-03-15}  # back in service at `end`
    reservoir:
      storage_curve: [[530, 0], [550, 500], [570, 1400]]  # [forebay m, storage hm3]
      # The run starts and ends at this level. For a plan that moves, give levels at dates:
      # {2027-03-01: 560, 2027-03-22: 559.5}
      targets_m: 560
  lower:
    agc: true
    units_mw: [110, 110]
    power_curve: [[0, 0], [220, 154], [330, 220]]
    inflow_m3s: lower_inflow_m3s  # local inflow only, without what comes from upper
    min_outflow_m3s: 40
    reservoir:  # leave it out for a run-of-river plant
      storage_curve: [[395, 0], [400, 25]]
      min_forebay_m: 397
      max_forebay_m: 400
      targets_m: 398.5

# Used by scenarios that give a pump_mw.
pump: {from: lower, to: upper, round_trip_efficiency: 0.8, min_load: 0.1}

# Cases 3 and 4 fix their trades a day ahead. This lets them trade forecast errors on the day.
# With `two_price`, no such trade gets a better price than it would have had a day ahead.
real_time: {market: neighbour, settlement: two_price, export_limit_mw: 150, import_limit_mw: 150}
