"""The totals that several components add to."""

from gomcli.declared import Term, Total

SUPPLY = Total("supply_mw", "What a zone is given, less what is taken from it.")
GENERATION = Total("generation_mw", "The output on which the contingency reserve is held.")
INFLOW = Total("net_inflow_m3s", "What reaches a plant, less what leaves it.")
STOPPED = Total("stopped", "1 while a plant's machines run as pumps.")

NET_EXPORT = Total("net_export_mw", "The flow on a market's tie.")
HELD_OUTWARD = Total("held_outward_mw", "Room on a tie for the upward reserves sold over it.")
HELD_INWARD = Total("held_inward_mw", "The same for downward reserves.")

WAYS = ("up", "down")
ROOM = {way: Total(f"room_{way}_mw", f"All that could move {way}.") for way in WAYS}
AGC_ROOM = {way: Total(f"agc_room_{way}_mw", "The part of that which can regulate.") for way in WAYS}
SHARES = {
    product: Total(f"{product}_share_mw", "What others than plants and generators hold of this reserve.")
    for product in ("regulation_up", "regulation_down", "following_up", "following_down")
}

ENERGY_TRADE = Term("energy_trade", "Sales less purchases of energy, after wheeling.", standing=True)
RESERVE_SALES = Term("reserve_sales", "Reserves sold over a tie.", standing=True)
STORAGE_VALUE = Term("storage_value", "What is left in store above the plan at the end.", standing=True)
RESERVE_CHARGE = Term(
    "reserve_charge",
    "The required reserves at market prices; not cash.",
    standing=True,
    label="Reserve charge (not cash)",
)
SHORTFALL = Term(
    "shortfall",
    "Penalties on unserved load, surplus and missing reserve.",
    standing=True,
    label="Shortfall penalties",
)
STANDING_TERMS = (ENERGY_TRADE, RESERVE_SALES, STORAGE_VALUE, RESERVE_CHARGE, SHORTFALL)
