# BC Hydro's five main plants, October 2026 to September 2027. Every series is SYNTHETIC, written by
# make_series.py. docs/bundled-system.md gives the source of each figure and what is approximated.
# Sections and tables in brackets are those of the thesis cited there.
name: BC Hydro
description: Five plants on the Peace and Columbia rivers, with synthetic series for a dry, a normal and a wet year.
synthetic: true
timezone: UTC-8
tables: [hourly.csv, inflows.csv, wind_history.csv]

load_mw: load_mw
load_forecast_mw: [load_forecast_day2_mw, load_forecast_day3_mw, load_forecast_day4_mw]

fixed_generation_mw:
  small_hydro:
    by_water_year: {dry: small_hydro_dry_mw, normal: small_hydro_normal_mw, wet: small_hydro_wet_mw}
  thermal_and_upgrades:
    by_month: {
      oct: 70, nov: 140, dec: 336, jan: 336, feb: 140, mar: 70,
      apr: 40, may: 40, jun: 40, jul: 40, aug: 40, sep: 40,
    }
  # Sized so that the normal year with 20% wind exports about as much as in Table 5.3.
  existing_independent:
    by_month: {
      oct: 800, nov: 780, dec: 760, jan: 740, feb: 720, mar: 720,
      apr: 790, may: 980, jun: 1070, jul: 1030, aug: 930, sep: 840,
    }
  # 11,000 GWh less the wind's energy [4.3]. Wind gives 305 GWh for each percent, so none is left at 36.07%.
  future_run_of_river:
    by_wind_penetration:
      0:
        by_month: {
          oct: 961, nov: 840, dec: 591, jan: 517, feb: 491, mar: 517,
          apr: 993, may: 2070, jun: 2750, jul: 2440, aug: 1700, sep: 1146,
        }
      36.07: 0
      100: 0

wind:
  reference_peak_mw: 10000
  capacity_factor: wind_cf
  forecast_capacity_factor: wind_forecast_cf
  history: wind_history_cf
  regulation_mw: {by_wind_penetration: {0: 0, 10: 25, 20: 44, 30: 60, 40: 72}}  # [Table 4.3]
  price_discount: {by_wind_penetration: {0: 0, 10: 0.1, 20: 0.2, 30: 0.3, 40: 0.4}}  # [Table 4.4]

# Both markets have one price [4.4.1]. The limits' ranges are from 4.1.5; their months are assumed.
markets:
  us:
    price_usd_per_mwh: energy_usd_per_mwh
    wheeling_usd_per_mwh: 2.5
    export_limit_mw:
      by_month: {
        oct: 2500, nov: 2300, dec: 2000, jan: 2000, feb: 2100, mar: 2300,
        apr: 2600, may: 2800, jun: 2800, jul: 2800, aug: 2800, sep: 2700,
      }
    import_limit_mw:
      by_month: {
        oct: 2000, nov: 2000, dec: 2000, jan: 2000, feb: 2000, mar: 2000,
        apr: 1950, may: 1900, jun: 1900, jul: 1900, aug: 1900, sep: 1950,
      }
  alberta:
    price_usd_per_mwh: energy_usd_per_mwh
    wheeling_usd_per_mwh: 2.5
    export_limit_mw:
      by_month: {
        oct: 500, nov: 450, dec: 400, jan: 400, feb: 400, mar: 450,
        apr: 550, may: 600, jun: 600, jul: 600, aug: 600, sep: 550,
      }
    import_limit_mw:
      by_month: {
        oct: 700, nov: 750, dec: 750, jan: 750, feb: 750, mar: 750,
        apr: 700, may: 650, jun: 650, jul: 650, aug: 650, sep: 700,
      }

reserves:
  price_usd_per_mw:
    regulation_up: regulation_up_usd_per_mw
    regulation_down: regulation_down_usd_per_mw
    spinning: spinning_usd_per_mw
  sold_over: us
  max_sale_mw: {regulation_up: 400, regulation_down: 400, spinning: 600}

real_time:  # [Tables 4.2 and 4.4]
  market: us
  settlement: two_price  # in place of the thesis's unpublished limits on real-time volumes [3.4.1]
  price_factor_over: {by_wind_penetration: {0: 1, 10: 0.75, 20: 0.55, 30: 0.40, 40: 0.25}}
  price_factor_under: {by_wind_penetration: {0: 1, 10: 1.22, 20: 1.27, 30: 1.39, 40: 1.45}}
  extreme_over_mw: {by_wind_penetration: {0: 0, 10: 276, 20: 572, 30: 839, 40: 1061}}
  extreme_under_mw: {by_wind_penetration: {0: 0, 10: 342, 20: 754, 30: 1106, 40: 1476}}

pump: {from: REV, to: MCA, min_load: 0.1, round_trip_efficiency: 0.81}  # [Table 4.6]

# Units are from 4.1.2; curves, targets and outages are estimates. A water value is the mean price,
# 56 US$/MWh, on the energy that the water makes at every plant on its way down.
plants:
  GMS:  # G. M. Shrum, on Williston Lake
    downstream: PCN
    agc: true
    units_mw: [261, 261, 261, 261, 261, 275, 275, 275, 300, 300]
    power_curve: [[0, 0], [1150, 1690], [1620, 2345], [1930, 2730]]
    tailwater_m: 502
    reference_head_m: 163
    min_generation_mw: 250
    outages:
      - {unit: 6, start: 2026-10-05, end: 2026-10-31}
      - {unit: 9, start: 2027-04-12, end: 2027-06-12}
      - {unit: 1, start: 2027-05-10, end: 2027-07-10}
      - {unit: 3, start: 2027-08-30, end: 2027-09-25}
    inflow_m3s:
      by_water_year: {dry: inflow_gms_dry_m3s, normal: inflow_gms_normal_m3s, wet: inflow_gms_wet_m3s}
    reservoir:
      storage_curve: [[642, 0], [655, 14000], [664, 26000], [672.08, 39471]]
      water_value_usd_per_hm3: 28500
      target_band_m: 0.6096
      targets_m:
        by_water_year:
          dry: {
            2026-10-01: 669.8, 2026-11-01: 669.2, 2026-12-01: 668.0, 2027-01-01: 666.3,
            2027-02-01: 664.6, 2027-03-01: 662.7, 2027-04-01: 660.7, 2027-05-01: 659.7,
            2027-06-01: 662.8, 2027-07-01: 667.2, 2027-08-01: 668.8, 2027-09-01: 668.7,
            2027-10-01: 668.2,
          }
          normal: {
            2026-10-01: 669.8, 2026-11-01: 669.3, 2026-12-01: 668.1, 2027-01-01: 666.3,
            2027-02-01: 664.4, 2027-03-01: 662.4, 2027-04-01: 660.2, 2027-05-01: 659.2,
            2027-06-01: 663.1, 2027-07-01: 668.3, 2027-08-01: 670.3, 2027-09-01: 670.3,
            2027-10-01: 669.8,
          }
          wet: {
            2026-10-01: 669.8, 2026-11-01: 669.3, 2026-12-01: 668.1, 2027-01-01: 666.2,
            2027-02-01: 664.3, 2027-03-01: 662.2, 2027-04-01: 660.0, 2027-05-01: 659.0,
            2027-06-01: 663.2, 2027-07-01: 668.8, 2027-08-01: 671.0, 2027-09-01: 671.1,
            2027-10-01: 670.6,
          }

  PCN:  # Peace Canyon
    units_mw: [175, 175, 175, 175]
    power_curve: [[0, 0], [1400, 510], [1982, 700]]
    min_outflow_m3s: 283
    outages:
      - {unit: 2, start: 2027-05-10, end: 2027-06-12}
    reservoir:
      storage_curve: [[500, 0], [503, 24]]
      min_forebay_m: 500.15
      max_forebay_m: 502.75
      targets_m: 501.5

  MCA:  # Mica, on Kinbasket Lake
    downstream: REV
    agc: true
    units_mw: [450, 450, 450, 450, 500, 500]
    power_curve: [[0, 0], [1050, 1700], [1480, 2360], [1800, 2800]]
    tailwater_m: 572
    reference_head_m: 180
    outages:
      - {unit: 1, start: 2027-04-26, end: 2027-06-05}
      - {unit: 2, start: 2027-06-07, end: 2027-07-17}
    inflow_m3s:
      by_water_year: {dry: inflow_mca_dry_m3s, normal: inflow_mca_normal_m3s, wet: inflow_mca_wet_m3s}
    reservoir:
      storage_curve: [[707.14, 9908], [719.33, 12663], [731.52, 16062], [743.71, 20417], [754.38, 24762]]
      water_value_usd_per_hm3: 46200
      # Stands in for the Columbia River Treaty's flood control.
      max_forebay_m:
        by_month: {
          oct: 753, nov: 751, dec: 748, jan: 743, feb: 738, mar: 733,
          apr: 727, may: 730, jun: 741, jul: 751, aug: 754.38, sep: 754.38,
        }
      target_band_m: 0.6096
      targets_m:
        by_water_year:
          dry: {
            2026-10-01: 751.5, 2026-11-01: 749.9, 2026-12-01: 746.7, 2027-01-01: 741.6,
            2027-02-01: 736.1, 2027-03-01: 731.1, 2027-04-01: 725.8, 2027-05-01: 723.9,
            2027-06-01: 728.7, 2027-07-01: 737.9, 2027-08-01: 745.5, 2027-09-01: 748.4,
            2027-10-01: 747.9,
          }
          normal: {
            2026-10-01: 751.5, 2026-11-01: 749.9, 2026-12-01: 746.6, 2027-01-01: 741.1,
            2027-02-01: 735.2, 2027-03-01: 729.5, 2027-04-01: 723.8, 2027-05-01: 721.9,
            2027-06-01: 727.8, 2027-07-01: 738.9, 2027-08-01: 748.0, 2027-09-01: 751.7,
            2027-10-01: 751.5,
          }
          wet: {
            2026-10-01: 751.5, 2026-11-01: 749.9, 2026-12-01: 746.6, 2027-01-01: 740.9,
            2027-02-01: 734.7, 2027-03-01: 728.7, 2027-04-01: 722.8, 2027-05-01: 720.9,
            2027-06-01: 727.3, 2027-07-01: 739.5, 2027-08-01: 749.2, 2027-09-01: 753.3,
            2027-10-01: 753.3,
          }

  REV:  # Revelstoke
    downstream: ARD
    agc: true
    units_mw: [500, 500, 500, 500, 505]
    power_curve: [[0, 0], [1300, 1530], [1820, 2120], [2200, 2505]]
    min_generation_mw: 100
    min_outflow_m3s: 142
    outages:
      - {unit: 4, start: 2026-10-12, end: 2026-11-07}
      - {unit: 2, start: 2027-03-29, end: 2027-04-24}
    inflow_m3s:
      by_water_year: {dry: inflow_rev_dry_m3s, normal: inflow_rev_normal_m3s, wet: inflow_rev_wet_m3s}
    reservoir:
      storage_curve: [[571, 0], [573, 230.7]]
      min_forebay_m: 571.5
      max_forebay_m: 572.9
      targets_m: 572.2

  ARD:  # Arrow Lakes Hydro
    units_mw: [96.2, 96.2]
    power_curve: [[0, 0], [1100, 192.4]]
    # Stands in for the treaty's releases; the plant's own minimum is 142.
    min_outflow_m3s:
      by_month: {
        oct: 550, nov: 700, dec: 1000, jan: 1150, feb: 900, mar: 550,
        apr: 142, may: 142, jun: 142, jul: 600, aug: 1150, sep: 850,
      }
    outages:
      - {unit: 1, start: 2027-04-05, end: 2027-04-24}
    inflow_m3s:
      by_water_year: {dry: inflow_ard_dry_m3s, normal: inflow_ard_normal_m3s, wet: inflow_ard_wet_m3s}
    reservoir:
      storage_curve: [[420.01, 291], [426.72, 2767], [432.82, 5415], [440.13, 9038]]
      water_value_usd_per_hm3: 2700
      # Stands in for the treaty's flood control.
      max_forebay_m:
        by_month: {
          oct: 437, nov: 436, dec: 435, jan: 434, feb: 431, mar: 430,
          apr: 430, may: 433, jun: 438, jul: 440, aug: 440, sep: 438,
        }
      target_band_m: 0.6096
      targets_m: {
        2026-10-01: 435.5, 2026-11-01: 434.8, 2026-12-01: 434.0, 2027-01-01: 432.5,
        2027-02-01: 430.0, 2027-03-01: 428.5, 2027-04-01: 428.0, 2027-05-01: 428.5,
        2027-06-01: 432.0, 2027-07-01: 437.0, 2027-08-01: 438.5, 2027-09-01: 436.8,
        2027-10-01: 435.5,
      }
