capital_usd_per_mw: {by_pump_mw: {50: 950000, 100: 900000}}
lifetime_years: 40
