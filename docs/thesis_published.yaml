# The figures that the thesis publishes, for thesis_tables.py. Lists run over 10, 20, 30 and 40% wind.
reserve_cost_usd_per_mwh: # Figure 5.3, the normal year
  without: [4.26, 4.52, 5.10, 5.57]
  with: [4.11, 4.32, 4.77, 5.13]
scheduling_cost_usd_per_mwh: # Figures 5.4 and 5.6, the normal year
  without: [2.86, 1.81, 1.31, 1.13]
  with: [2.08, 1.31, 1.03, 0.97]
  no_load_error: [3.39, 2.25, 1.65, 1.33]
integration_cost_usd_per_mwh: # Figure 5.7
  without: [7.15, 6.33, 6.40, 6.62]
  with: [6.22, 5.58, 5.73, 5.95]
benefit_million_usd: # Table 5.2
  dry: [9.49, 18.53, 27.24, 40.28]
  normal: [11.62, 22.28, 31.99, 44.62]
  wet: [11.42, 23.62, 36.67, 51.22]
split_percent: # Figure 5.2: energy shift, AGC capacity and non-AGC capacity
  dry: [[42, 6, 52], [41, 7, 52], [38, 9, 53], [42, 8, 50]]
  normal: [[39, 21, 40], [36, 22, 42], [32, 23, 45], [32, 26, 42]]
  wet: [[2, 48, 50], [6, 49, 45], [8, 50, 42], [8, 53, 39]]
net_export_gwh: # Table 5.3: without and with the pump
  dry: [[-2673, -2662], [-1229, -1219], [-171, -164], [1076, 1062]]
  normal: [[650, 660], [1715, 1730], [2507, 2519], [3511, 3509]]
  wet: [[1950, 1897], [3321, 3237], [4348, 4221], [5541, 5370]]
spill_change_percent: {dry: 0.5, normal: 0.1, wet: 0.0} # section 5.6
sizes_by_mw: # Table 5.1: benefit and capital in $ million, and their ratio
  200: [12.7, 187.0, 14.71]
  400: [24.7, 364.0, 14.72]
  665: [38.6, 598.5, 15.49]
  800: [44.8, 712.0, 15.88]
  1000: [52.1, 880.0, 16.88]
  1200: [58.7, 1044.0, 17.80]
finance: # Table 5.4
  npv_million_usd: [63.4, 120.7, 172.7, 275.7]
  irr_percent: [8.3, 8.2, 8.1, 8.5]
  payback_years: [14.9, 15.1, 15.3, 14.5]
