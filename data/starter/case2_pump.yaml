# Case 2 with a pump. `gom assess` on this file gives the wind's cost and the pump's benefit.
system: system.yaml
case: 2
wind_penetration: 25
pump_mw: 50
# Fewer scenarios than the default keep `gom assess --scheduling` quick. A small system needs a small gap.
short_term: {load_scenarios: 2, wind_scenarios: 4, gap_usd: 1}
