# Case 4: planned day by day, with uncertain load and wind. The whole synthetic year, without the pump.
system: bc_hydro
case: 4
water_year: normal
wind_penetration: 20
