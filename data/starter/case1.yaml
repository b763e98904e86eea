# Case 1: reserves are held for the load alone. Compare it with case2.yaml for the wind's reserve cost.
system: system.yaml
case: 1
wind_penetration: 25
