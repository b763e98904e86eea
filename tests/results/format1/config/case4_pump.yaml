system: system.yaml
case: 4
wind_penetration: 20
pump_mw: 100
end: 2027-05-31
short_term: {horizon_days: 2, load_samples: 10, load_scenarios: 2, wind_scenarios: 2, wind_classes: 1}
