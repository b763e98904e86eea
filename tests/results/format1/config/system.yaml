# The invented two-plant cascade, with forecasts and real-time trade.
synthetic: true
timezone: UTC
tables: [series.csv]
load_mw: load
load_forecast_mw: load_forecast
fixed_generation_mw: {run_of_river: run_of_river, biomass: 40}

wind:
  reference_peak_mw: 1000
  capacity_factor: wind_cf
  forecast_capacity_factor: wind_forecast
  regulation_mw: 5
  price_discount: 0.2

markets:
  south: {price_usd_per_mwh: price, export_limit_mw: export_limit, import_limit_mw: 300, wheeling_usd_per_mwh: 2}
  east: {price_usd_per_mwh: 45, export_limit_mw: 40, import_limit_mw: 60, wheeling_usd_per_mwh: 4}

real_time:
  market: south
  import_limit_mw: 50
  price_factor_over: 0.7
  price_factor_under: 1.4
  extreme_over_mw: 80
  extreme_under_mw: 60

reserves:
  price_usd_per_mw: {regulation_up: reg_up, regulation_down: reg_down, spinning: spin}
  sold_over: south
  max_sale_mw: {regulation_up: 80, regulation_down: 80, spinning: 120}

shortfall: {energy_usd_per_mwh: 2000, reserve_usd_per_mw: 1000}

plants:
  upper:
    downstream: lower
    agc: true
    units_mw: [200, 200, 250]
    power_curve: [[0, 0], [250, 400], [350, 550], [430, 650]]
    tailwater_m: 400
    reference_head_m: 180
    inflow_m3s: inflow_upper
    reservoir:
      storage_curve: [[540, 0], [560, 900], [585, 2600]]
      targets_m: {2027-05-28: 570.0, 2027-05-30: 570.1, 2027-06-04: 570.3}
      target_band_m: 0.1
      water_value_usd_per_hm3: 24000
  lower:
    units_mw: [150, 150]
    power_curve: [[0, 0], [240, 216], [350, 300]]
    min_generation_mw: 30
    inflow_m3s: inflow_lower
    min_outflow_m3s: 60
    max_outflow_m3s: 900
    reservoir:
      storage_curve: [[395, 0], [400, 30]]
      min_forebay_m: 398
      max_forebay_m: 399.5
      targets_m: 399

pump: {from: lower, to: upper, min_load: 0.1, round_trip_efficiency: 0.81}
