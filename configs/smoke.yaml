# Three synthetic days of Case 2 without the pump, solved in seconds.
system: bc_hydro
case: 2
water_year: normal
wind_penetration: 20
start: 2027-06-10
end: 2027-06-13
