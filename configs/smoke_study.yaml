# Three synthetic days through every table of a study, in under a minute.
scenario: smoke.yaml

set:
  short_term: {horizon_days: 2, load_scenarios: 2, wind_scenarios: 3}

matrix:
  - water_year: [normal, dry, wet]
    case: [1, 2]
    pump_share: [0, 15%]

  - pump_share: [0, 30%]

  - case: [3, 4]
