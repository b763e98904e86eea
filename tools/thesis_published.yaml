# The figures that the thesis publishes, for thesis_tables.py. Lists run over 10, 20, 30 and 40% wind.
reserve_cost_usd_per_mwh: # Figure 5.3, the normal year
  without: [4.26, 4.52, 5.10, 5.57]
  with: [4.11, 4.32, 4.77, 5.13]
scheduling_cost_usd_per_mwh: # Figures 5.4 and 5.6, the normal year
  without: [2.86, 1.81, 1.31, 1.13]
  with: [2.08, 1.31, 1.03, 0.97]
  no_load_error: [3.39, 2.25, 1.65, 1.33]
integration_cost_usd_per_mwh: [7.15, 6.33, 6.40, 6.62] # Figure 5.7
benefit_million_usd: # Table 5.2
  dry: [9.49, 18.53, 27.24, 40.28]
  normal: [11.62, 22.28, 31.99, 44.62]
  wet: [11.42, 23.62, 36.67, 51.22]
split_percent: [36, 22, 42] # Figure 5.2, the normal year at 20%: energy shift, AGC and non-AGC capacity
net_export_gwh: # Table 5.3, without the pump
  dry: [-2673, -1229, -171, 1076]
  normal: [650, 1715, 2507, 3511]
  wet: [1950, 3321, 4348, 5541]
benefit_million_usd_by_mw: {200: 12.7, 400: 24.7, 665: 38.6, 800: 44.8, 1000: 52.1, 1200: 58.7} # Table 5.1
finance: # Table 5.4
  npv_million_usd: [63.4, 120.7, 172.7, 275.7]

# Ours: the last column of the page's first table.
tested_cause:
  reserve_cost: "Reserve prices: at 1.5 times ours, the difference goes."
  scheduling_cost: "The wind scenarios set the level: a forecast cuts ours by two thirds. No experiment gives the thesis's fall with wind."
  pump_benefit: "Our caps on reserve sales, and those prices, explain $9.6 million. The reserve charge, which is not cash, can explain the rest."
  finance: "The benefit, and finance figures that do not follow from the thesis's stated assumptions."
