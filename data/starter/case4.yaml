# Case 4: the wind is uncertain too. Compare it with case3.yaml for the wind's scheduling cost.
system: system.yaml
case: 4
wind_penetration: 25
# Fewer scenarios than the default keep this example quick. A small system needs a small gap.
short_term: {load_scenarios: 2, wind_scenarios: 4, gap_usd: 1}
