# Case 2 with a pump. Compare it with case2.yaml for the pump's benefit.
system: system.yaml
case: 2
wind_penetration: 25
pump_mw: 50
