# The same three days as smoke.yaml, with the pump.
system: bc_hydro
case: 2
water_year: normal
wind_penetration: 20
pump_mw: 300
start: 2027-06-10
end: 2027-06-13
