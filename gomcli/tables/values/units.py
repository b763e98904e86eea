"""Units, as options and headers name them, and their factors to the model's own."""

import re
from dataclasses import dataclass
from typing import Literal

from gomcli.tables.cells import fold

Use = Literal["mw", "m3s", "m", "fraction", "usd"]
USES: dict[Use, str] = {"mw": "MW", "m3s": "m3/s", "m": "m", "fraction": "fraction", "usd": "$/MWh"}

FOOT_M = 0.3048
US_GALLON_M3 = 0.003785411784
ACRE_FOOT_M3 = 43_560 * FOOT_M**3


@dataclass(frozen=True)
class Unit:
    name: str
    use: Use
    factor: float
    per_row: bool = False  # an energy or a volume, to be divided by its row's seconds


SPELLINGS = {
    Unit("W", "mw", 1e-6): "",
    Unit("kW", "mw", 1e-3): "kilowatt kilowatts",
    Unit("MW", "mw", 1): "megawatt megawatts amw mwa mwh/h mw/h mwmed",
    Unit("GW", "mw", 1e3): "gigawatt gigawatts",
    Unit("kWh", "mw", 3.6, per_row=True): "",
    Unit("MWh", "mw", 3.6e3, per_row=True): "",
    Unit("GWh", "mw", 3.6e6, per_row=True): "",
    Unit("TWh", "mw", 3.6e9, per_row=True): "",
    Unit("m3/s", "m3s", 1): "m3s cms cumec cumecs m3/sec m3s-1 cubicmetres/second cubicmeters/second",
    Unit("cfs", "m3s", FOOT_M**3): "ft3/s ft3s ft3/sec cusec cusecs cubicfeet/second",
    Unit("kcfs", "m3s", 1000 * FOOT_M**3): "1000cfs",
    Unit("L/s", "m3s", 1e-3): "",
    Unit("L/min", "m3s", 1e-3 / 60): "",
    Unit("gpm", "m3s", US_GALLON_M3 / 60): "gal/min",
    Unit("mgd", "m3s", 1e6 * US_GALLON_M3 / 86_400): "mgal/d",
    Unit("m3", "m3s", 1, per_row=True): "",
    Unit("dam3", "m3s", 1e3, per_row=True): "ml",
    Unit("hm3", "m3s", 1e6, per_row=True): "mm3 mcm gl",
    Unit("acre-ft", "m3s", ACRE_FOOT_M3, per_row=True): "af acre-feet acrefeet ac-ft",
    Unit("kaf", "m3s", 1000 * ACRE_FOOT_M3, per_row=True): "taf",
    Unit("m", "m", 1): "metres meters masl",
    Unit("cm", "m", 0.01): "",
    Unit("ft", "m", FOOT_M): "feet",
    Unit("fraction", "fraction", 1): "pu p.u. share",
    Unit("percent", "fraction", 0.01): "% pct",
    Unit("$/MWh", "usd", 1): "$/mw $/mwhr $/mw/h $/mw-h",
    Unit("$/kWh", "usd", 1e3): "$/kw",
    Unit("cents/kWh", "usd", 10): "c/kwh ct/kwh cent/kwh ¢/kwh p/kwh øre/kwh öre/kwh",
}
UNITS = {word: unit for unit, words in SPELLINGS.items() for word in (unit.name.lower(), *words.split())}
# An energy or a volume over one of these is a rate, such as GWh/week.
PERIODS_S = {"s": 1, "sec": 1, "min": 60, "h": 3600, "hr": 3600, "hour": 3600, "d": 86_400, "day": 86_400}
PERIODS_S["week"] = 7 * 86_400
# Units that need more than the file tells, such as a catchment's area, or that are not converted here.
# Upstream and downstream are written u/s and d/s.
UNKNOWN = re.compile(
    r"mm|in|inches|[sd]fd|[sd]sf|tmc|km3|bcm|m?gal|[万千百]+[km]wh?"
    r"|.*(?<!\b[ud])/(?:s|sec|min|h|hr|hour|d|day|week|month|year|yr|km2|gj|mmbtu|[km]w-\w+)"
)
OTHER_CURRENCY = re.compile(
    r"(?<![a-z])(?:eur|euros?|cad|gbp|aud|nzd|nok|sek|dkk|chf|brl|inr|(?:ca?|au?|nz|r)\$)(?![a-z])|[€£¥]"
)
# Without brackets, a short word at a header's end may be anything: plant_w, flow_m.
SAFE_AS_SUFFIX = re.compile(r"[kmg]wh?|k?cfs|cms|h?m3.*|ft3.*|pct|percent|%|ft|feet|kaf|cubic.*|.*/[km]wh?")
# Words which, near a column with no stated unit, suggest that it is not in the model's.
HINTS: dict[Use, dict[str, str]] = {
    "m3s": {
        "kcfs": r"\bkcfs\b|thousands? (?:of )?c",
        "cfs": r"\bcfs\b|cubic f[eo]|\bft\^?3|\b00060\b",  # 00060 is the USGS's code for it
        "acre-ft": r"acre.f",
    },
    "mw": {"kW": r"\bkw\b|kilowatts", "GW": r"\bgw\b|gigawatts", "kWh": r"\bkwh\b", "GWh": r"\bgwh\b"},
    "usd": {"cents/kWh": r"cents?\b.{0,6}kwh", "$/kWh": r"(?:/ ?|per )kwh"},
    "m": {"ft": r"(?<!cubic )\b(?:feet|ft)\b"},
}


def find_unit(text: str) -> Unit | None:
    spelling = re.sub(r"[ _]per[ _]", "/", fold(text).strip("()[] ")).replace(" ", "").replace("^", "")
    if "/" in spelling:
        spelling = OTHER_CURRENCY.sub("$", re.sub(r"us\$|usd", "$", spelling))
    amount, _, period = spelling.partition("/")
    whole = UNITS.get(amount)
    if spelling not in UNITS and whole and whole.per_row and period in PERIODS_S:
        return Unit(f"{whole.name}/{period}", whole.use, whole.factor / PERIODS_S[period])
    return UNITS.get(spelling)


def unknown_unit(heading: str) -> str | None:
    """What stands where a unit would, and looks like one, in a heading that has no known unit."""
    texts = [*re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading), heading]
    return next((text for text in texts if UNKNOWN.fullmatch(fold(text).replace(" per ", "/"))), None)


def unit_in_header(header: str) -> tuple[Unit | None, str]:
    """The unit of `Flow (cfs)` or `load_kw`, and the header without it."""
    for bracket in re.finditer(r"\s*[(\[]([^()\[\]]*)[)\]]", header):
        for part in re.split("[;,]", bracket[1]):
            if unit := find_unit(part.strip().removeprefix("in ")):
                return unit, header.replace(bracket[0], "")
    for parting in re.finditer(r"^|[ _,]+|(?=%)", header[:200]):
        suffix = header[parting.end() :]
        if (unit := find_unit(suffix)) and SAFE_AS_SUFFIX.fullmatch(
            re.sub(r"[ _]per[ _]", "/", fold(suffix))
        ):
            stem = header[: parting.start()]
            # 1000 cfs and cost per kW are not cfs and kW.
            return (
                (None, header)
                if re.search(r"(?:000|thousands?|millions?|[ _]per)$", fold(stem))
                else (unit, stem)
            )
    return None, header


def hinted_unit(text: str, use: Use) -> str | None:
    text = fold(text).replace("_", " ")
    return next((unit for unit, words in HINTS.get(use, {}).items() if re.search(words, text)), None)
