# Sensitivities that test why our figures differ from the thesis's (docs/thesis-results.md). They are
# experiments on the synthetic bundled system, not better estimates of its inputs.
scenario: wind20_normal.yaml

matrix:
  # The pump's benefit. Each step adds to those before it.
  - &uncapped
    label: no caps # the thesis states none on reserve sales, so only the tie limits them
    pump_mw: [0, 300]
    reserves.max_sale_mw: {regulation_up: 10000, regulation_down: 10000, spinning: 10000}
  - &dearer
    <<: *uncapped
    label: no caps and dearer reserves # its reserve prices are of another year, and are shown only as a chart
    reserves.price_usd_per_mw: &half_as_dear_again
      - regulation_up: {product: [regulation_up_usd_per_mw, 1.5]}
        regulation_down: {product: [regulation_down_usd_per_mw, 1.5]}
        spinning: {product: [spinning_usd_per_mw, 1.5]}
  - <<: *dearer
    label: all three # its equation 3.2 charges only the reserves that the plants hold
    reserves.charge: plants

  # The reserve cost.
  - label: dearer reserves
    reserves.price_usd_per_mw: *half_as_dear_again
    wind_penetration: [10, 20, 30, 40]
    case: [1, 2]
  - label: backed reserves
    reserves.backing_hours: 1
    case: [1, 2]

  # The scheduling cost, at both ends of the range of wind.
  - label: forecast wind
    short_term.wind_method: forecast
    wind_penetration: [10, 40]
    case: [3, 4]
  - label: single price
    real_time.settlement: single_price
    wind_penetration: [10, 40]
    case: [3, 4]

  # What the guard scenarios do, where the wind is greatest.
  - label: no guards
    short_term.wind_guard_probability: 0
    wind_penetration: 40
    case: [3, 4]

  # What the steering toward Case 2's storage does, where the reservoirs stray furthest.
  - label: firmer steering
    short_term.target_penalty: 0.25
    water_year: dry
    wind_penetration: 40
    case: [3, 4]
