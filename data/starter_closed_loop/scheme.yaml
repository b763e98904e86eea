# `gom assess` on this file sets the scheme against building nothing.
system: system.yaml  # a path relative to this file
case: 2  # perfect foresight of prices
pump_mw: 200
solver: {gap_usd: 2000}  # stop the search for pumping hours once it is proven this near the best
