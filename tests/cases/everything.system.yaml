# An invented system that uses every key at once, on the valley's synthetic series.
name: everything
description: Every component and every key.
synthetic: true
timezone: Europe/Oslo
tables: [valley/series.csv]
load_forecast_mw: {sum: [{product: [load_town, 0.97]}, load_valley, 20 MW]}

zones:
  valley: {load_mw: load_valley, fixed_generation_mw: {small_hydro: 25}}
  town: {load_mw: load_town}
lines:
  pass: {from: valley, to: town, limit_mw: 330, reverse_limit_mw: 130, loss_share: 3%}

wind:
  reference_peak_mw: 850
  farms:
    ridge: {zone: valley, share: 0.7, capacity_factor: wind_ridge, forecast_capacity_factor: wind_coast, history: wind_ridge}
    coast: {zone: town, share: 0.3, capacity_factor: wind_coast, forecast_capacity_factor: 0.3, history: wind_coast}
  regulation_mw: {by_wind_penetration: {10: 3, 100: 14}}
  price_discount: 0.1
  curtailment_usd_per_mwh: 5

generators:
  gas: {zone: town, capacity_mw: 220, min_mw: 30, cost_usd_per_mwh: 62, ramp_mw_per_h: 60, reserves: spinning}
  solar: {zone: town, capacity_mw: solar_mw}
batteries:
  depot: {zone: town, power_mw: 60, energy_mwh: 180, round_trip_efficiency: 0.88, wear_usd_per_mwh: 3, start_share: 0.4, reserve_hours: 2}
  shed: {zone: valley, power_mw: 5, energy_mwh: 10, round_trip_efficiency: 0.9, reserves: none}

markets:
  abroad:
    zone: town
    price_usd_per_mwh: price
    export_limit_mw: 400
    import_limit_mw: 300
    wheeling_usd_per_mwh: 1.5
    depth: [[100, 4], [250, 15]]
real_time:
  market: abroad
  settlement: two_price
  export_limit_mw: 150
  import_limit_mw: 150
  price_factor_over: 0.8
  price_factor_under: 1.3
  extreme_over_mw: 100
  extreme_under_mw: 100

reserves:
  required: true
  charge: plants
  backing_hours: 1
  price_usd_per_mw: {regulation_up: reg_up, regulation_down: reg_down, spinning: spin}
  sold_over: abroad
  max_sale_mw: {regulation_up: 40, regulation_down: 40, spinning: 60}
  rules:
    regulation_heavy_share: 0.025
    regulation_light_share: 0.015
    first_heavy_hour: 7
    last_heavy_hour: 20
    following_ramp_share: 0.4
    following_load_share: 0.01
    following_wind_share: 0.08
    contingency_share: 0.04
shortfall: {energy_usd_per_mwh: 2000, reserve_usd_per_mw: 1000}

plants:
  top:
    zone: valley
    downstream: head
    agc: true
    units_mw: [100]
    mw_per_m3s: 3
    max_spill_m3s: 0
    reservoir: {capacity_hm3: 1.5, targets_hm3: 0.5}
  head:
    zone: valley
    downstream: gorge
    agc: true
    units_mw: [240, 240]
    power_curve: [[0, 0], [200, 330], [310, 480]]
    outages: [{unit: 2, start: 2027-09-14 08:00, end: 2027-09-14 14:00}]
    tailwater_m: 610
    reference_head_m: 190
    min_generation_mw: 10
    inflow_m3s: {by_water_year: {normal: inflow_head}}
    travel_time_h: 2.5
    max_spill_m3s: 175
    ramp_mw_per_h: 150
    reservoir:
      storage_curve: [[780, 0], [795, 300], [810, 800]]
      targets_m: {every_year: {05-01: 785, 09-15: 804, 11-01: 803}}
      target_band_m: 0.5 ft
      min_forebay_m: 790
      max_forebay_m: 808
      water_value_usd_per_hm3: 21000
  weir:
    downstream: gorge
    spill_to: mouth
    inflow_m3s: 700 cfs
    max_gate_m3s: 15
    travel_time_h: 30
  gorge:
    zone: town
    downstream: mouth
    agc: true
    units_mw: [110, 110]
    available_mw: 190
    mw_per_m3s: 0.7
    inflow_m3s: inflow_side
    travel_time_h: 7
    initial_outflow_m3s: 160
    reservoir:
      capacity_hm3: 14
      min_storage_hm3: 2
      max_storage_hm3: 13
      targets_hm3: 8
      target_band_hm3: 1
      water_value_usd_per_hm3: 9000
  mouth:
    zone: town
    units_mw: [90]
    power_curve: [[0, 0], [180, 66], [260, 90]]
    min_spill_m3s: 8
    min_outflow_m3s: 60
    max_outflow_m3s: 900
    outflow_rise_m3s_per_h: 30
    outflow_fall_m3s_per_h: 12
    reservoir: {storage_curve: [[40, 0], [42, 3]], targets_m: 41}

pumps:
  old: {zone: valley, from: gorge, to: head, size_mw: 40, min_load: 0.5, round_trip_efficiency: 0.72, hk_mw_per_m3s: 1.8}
pump: {zone: valley, from: head, to: top, min_load: 0.2, round_trip_efficiency: 0.8, start_cost_usd: 50, reversible: true, turbine_share: 110%}
