scenario: case2_pump.yaml
matrix:
  case: [1, 2]
  pump_mw: [0, 100]
