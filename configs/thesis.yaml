# The thesis's study on the synthetic bundled system. Its short-term runs take minutes each:
# `gom study configs/thesis.yaml --only case=1,2` solves the long-term part alone.
scenario: wind20_normal.yaml

matrix:
  # The 48 long-term runs: reserve costs, pump benefits, trade, spill and finance.
  - wind_penetration: [10, 20, 30, 40]
    water_year: [normal, dry, wet]
    case: [1, 2]
    pump_share: [0, 15%]

  # The pump sizes of Table 5.1, at the scenario's 20% wind in the normal year.
  - pump_mw: [0, 200, 400, 665, 800, 1000, 1200]

  # The pump's reserves left out of the reserve charge, which is closer to equation 3.2.
  - reserves.charge: plants
    wind_penetration: [10, 20, 30, 40]
    case: [1, 2]
    pump_share: [0, 15%]

  # Scheduling costs without the pump, in each water year (Figures 5.4 and 5.5).
  - water_year: [normal, dry, wet]
    wind_penetration: [10, 20, 30, 40]
    case: [3, 4]

  # The same in the normal year without load error (Figure 5.6).
  - short_term.load_error: false
    wind_penetration: [10, 20, 30, 40]
    case: [3, 4]

  # The same in the normal year with the pump (Figures 5.4 and 5.7).
  - pump_share: 15%
    wind_penetration: [10, 20, 30, 40]
    case: [3, 4]
