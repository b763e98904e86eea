# Invented costs of the whole scheme. The default cost is that of a pump added to dams that exist.
# `gom schema finance` describes every key.
capital_usd_per_mw:
  by_pump_mw: {100: 2400000, 200: 1600000, 300: 1350000}  # the same reservoirs serve every size
lifetime_years: 60
discount_rate: 6%
