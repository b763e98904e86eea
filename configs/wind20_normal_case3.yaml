# Case 3: planned day by day, with uncertain load. The whole synthetic year, without the pump.
system: bc_hydro
case: 3
water_year: normal
wind_penetration: 20
