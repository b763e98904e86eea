# Case 2: reserves are held for the load and the wind, with perfect foresight.
# `gom schema scenario` describes every key.
system: system.yaml  # a path relative to this file
case: 2
wind_penetration: 25  # percent of the system's wind.reference_peak_mw
# The run covers all the data, unless you narrow it:
# start: 2027-03-01
# end: 2027-03-08  # the hour after the last
