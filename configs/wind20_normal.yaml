# Case 2: reserves for the load and the wind. The whole synthetic year, without the pump.
system: bc_hydro
case: 2
water_year: normal
wind_penetration: 20
