# An invented pumped-storage scheme: two reservoirs, no river and no load. It earns by trading and by
# selling reserves. Change it step by step into yours, and run `gom check scheme.yaml` after each step.
# `gom schema system` describes every key.
name: Starter closed loop
synthetic: true  # marks every result as synthetic; remove it once the data is your own
timezone: UTC  # the clock of all time stamps, such as Europe/Oslo or UTC-8

tables: [series.csv]  # one row an hour, stamped with the start of the hour

markets:
  grid:
    price_usd_per_mwh: price_usd_per_mwh  # a column of the table
    export_limit_mw: 400  # the connection
    import_limit_mw: 400
    depth: [[150, 3]]  # each MW traded beyond 150 gets a price worse by $3

reserves:
  required: false  # the scheme holds none for itself, and may sell some
  backing_hours: 2  # upward reserve needs this many hours of water behind it
  price_usd_per_mw: {regulation_up: regulation_usd_per_mw, regulation_down: regulation_usd_per_mw, spinning: 4}
  sold_over: grid
  max_sale_mw: {regulation_up: 20, regulation_down: 20, spinning: 40}

plants:
  upper:
    downstream: lower
    agc: true  # can hold regulation reserve
    units_mw: [200]  # pump.turbine_share scales this to the scenario's pump_mw
    mw_per_m3s: 3.5  # about 400 m of head
    max_spill_m3s: 0
    reservoir: {capacity_hm3: 1.8, targets_hm3: 0.6}  # a run starts and ends at the target
  lower:  # a dam without turbines, which lets nothing out
    max_outflow_m3s: 0
    reservoir: {capacity_hm3: 2, targets_hm3: 1.3}

pump:
  from: lower
  to: upper
  round_trip_efficiency: 0.78
  min_load: 0.6  # while it pumps, it draws at least this share of its size
  start_cost_usd: 300
  reversible: true  # one machine: it never pumps and generates at once
  turbine_share: 1  # the turbine's rating, as a multiple of pump_mw; without the pump there is none
