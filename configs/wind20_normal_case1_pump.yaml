# Case 1: reserves for the load alone. The whole synthetic year, with the pump.
system: bc_hydro
case: 1
water_year: normal
wind_penetration: 20
pump_mw: 300
