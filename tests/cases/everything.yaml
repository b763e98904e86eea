system: everything.system.yaml
case: 2
wind_penetration: 60
water_year: normal
pump_mw: 50
start: 2027-09-13
end: 2027-09-16
short_term: {horizon_days: 2, load_samples: 10, load_scenarios: 2, wind_scenarios: 2, wind_classes: 1, wind_guard_probability: 0, gap_usd: 5000}
solver: {gap_usd: 5000}
