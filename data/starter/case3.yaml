# Case 3: planned day by day, with uncertain load. Compare it with case2.yaml for that cost.
system: system.yaml
case: 3
wind_penetration: 25
# Fewer scenarios than the default keep this example quick. A small system needs a small gap.
short_term: {load_scenarios: 2, wind_scenarios: 4, gap_usd: 1}
