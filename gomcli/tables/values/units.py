"""Units and currencies, as options and headers name them, and their factors to the model's own."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from gomcli.tables.cells import fold
from gomcli.tables.names import spaced

Use = Literal["mw", "m3s", "m", "fraction", "usd", "hm3", "mwh"]
USES: dict[Use, str] = {"mw": "MW", "m3s": "m3/s", "m": "m", "fraction": "fraction", "usd": "$/MWh"}
# What is held at a time. For the other uses, a volume or an energy is what passes in its row's interval.
STOCKS: dict[Use, str] = {"hm3": "hm3", "mwh": "MWh"}

FOOT_M = 0.3048
US_GALLON_M3 = 0.003785411784
ACRE_FOOT_M3 = 43_560 * FOOT_M**3


@dataclass(frozen=True)
class Unit:
    name: str
    use: Use
    factor: float
    per_row: bool = False  # an energy or a volume, to be divided by its row's seconds

    @property
    def kind(self) -> str:
        if self.per_row:
            return "energy" if self.use == "mw" else "volume"
        return {"mw": "power", "m3s": "flow", "m": "level", "fraction": "share", "usd": "price"}[self.use]


SPELLINGS = {
    Unit("W", "mw", 1e-6): "watts",
    Unit("kW", "mw", 1e-3): "kilowatt kilowatts",
    Unit("MW", "mw", 1): "megawatt megawatts amw mwa mwh/h mw/h mwmed",
    Unit("GW", "mw", 1e3): "gigawatt gigawatts",
    Unit("Wh", "mw", 3.6e-3, per_row=True): "",
    Unit("kWh", "mw", 3.6, per_row=True): "kilowatthours",
    Unit("MWh", "mw", 3.6e3, per_row=True): "megawatthours",
    Unit("GWh", "mw", 3.6e6, per_row=True): "gigawatthours",
    Unit("TWh", "mw", 3.6e9, per_row=True): "",
    Unit("m3/s", "m3s", 1): "m3s cms cumec cumecs m3s-1",
    Unit("cfs", "m3s", FOOT_M**3): "ft3/s ft3s ft3s-1 ft3/sec cusec cusecs cubicfeet/second",
    Unit("kcfs", "m3s", 1000 * FOOT_M**3): "",
    Unit("L/s", "m3s", 1e-3): "l/sec lps litres/second liters/second",
    Unit("L/min", "m3s", 1e-3 / 60): "",
    Unit("gpm", "m3s", US_GALLON_M3 / 60): "gal/min",
    Unit("mgd", "m3s", 1e6 * US_GALLON_M3 / 86_400): "mgal/d",
    Unit("m3", "m3s", 1, per_row=True): "cubicmetres cubicmeters",
    Unit("dam3", "m3s", 1e3, per_row=True): "ml megalitres",
    Unit("hm3", "m3s", 1e6, per_row=True): "mm3 mcm gl gigalitres",
    Unit("km3", "m3s", 1e9, per_row=True): "bcm",
    Unit("acre-ft", "m3s", ACRE_FOOT_M3, per_row=True): "af acrefeet acrefoot acft",
    Unit("kaf", "m3s", 1e3 * ACRE_FOOT_M3, per_row=True): "taf",
    Unit("MAF", "m3s", 1e6 * ACRE_FOOT_M3, per_row=True): "",
    Unit("ksfd", "m3s", 1e3 * FOOT_M**3 * 86_400, per_row=True): "",
    Unit("m", "m", 1): "metre meter metres meters masl ma.s.l. moh müm mahd msnm",
    Unit("cm", "m", 0.01): "",
    Unit("ft", "m", FOOT_M): "feet foot",
    Unit("fraction", "fraction", 1): "pu p.u. share",
    Unit("percent", "fraction", 0.01): "% pct",
    Unit("$/MWh", "usd", 1): "$/mw $/mwhr $/mw/h $/megawatthour",
    Unit("$/kWh", "usd", 1e3): "$/kw",
    Unit("cents/kWh", "usd", 10): "c/kwh ct/kwh cent/kwh ¢/kwh p/kwh øre/kwh öre/kwh rp/kwh",
}
UNITS = {
    word.replace("-", ""): unit
    for unit, words in SPELLINGS.items()
    for word in (unit.name.lower(), *words.split())
}
# An energy or a volume over one of these is a rate, such as GWh/week.
PERIODS_S = {"s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600}
PERIODS_S |= {"d": 86_400, "day": 86_400, "week": 7 * 86_400}
MULTIPLES = {
    1e3: r"thousands?(?:of)?|x?1,?000s?|'?000s?|x?10\^?3|1e3|千",
    1e4: "万",
    1e6: r"millions?(?:of)?|mill?\.?|mio\.?|x?1,?000,?000|x?10\^?6|1e6|百万",
}
# Units that need more than the file tells, such as a catchment's area, or that are not converted here.
# Upstream and downstream are written u/s and d/s.
UNKNOWN = re.compile(
    r"mm|in|inches|[sd]fd|[sd]sf|tmc|mc?ft|m?gal|[gtp]j|[万千百]+[km]wh?"
    r"|.*(?<!\b[ud])/(?:s|sec|min|h|hr|hour|d|day|week|month|year|yr|km2|gj|mmbtu|[km]w-\w+)"
)
# A code that is also a word counts only in capitals.
OTHER_CURRENCY = re.compile(
    r"(?<![^\W\d_])(?:(?i:eur|euros?|cad|gbp|aud|nzd|nok|sek|dkk|isk|chf|brl|inr|jpy|cny|rmb|krw|pln"
    r"|czk|huf|bgn|uah|mxn|clp|zar|sgd|yen|zł|kč|øre|öre|kron(?:er|or)|rupees|pesos|reais|francs|sterling"
    r"|(?:canadian|australian|new zealand) dollars?"
    r"|(?:kr|rs|rp|tl|p|lei|ron|try|cop|pen|php|ars|rub)\.?(?= ?/ ?[km]wh))"
    r"|TRY|RON|COP|PHP|ARS|RUB|(?i:ca?|au?|nz|r|s|mx)\$)(?![^\W\d_])|[€£¥₹₩₺₽円]|[元원](?=/)"
)
DOLLARS = re.compile(r"(?i)\bus ?\$|(?<![a-z])usd(?![a-z])")
# Without brackets, a short word at a header's end may be anything: plant_w, flow_m.
SAFE_AS_SUFFIX = re.compile(
    r"[kmg]w|[kmgt]?wh|k?cfs|cms|cu[ms]ecs?|(?:[hk]|da|m)?m3.*|ft3.*|pct|percent|%|ft|feet|[km]af|mcm|ksfd"
    r"|(?:cubic|acre|ac-?ft|kilo|mega|giga|thousand|million).*|.+/.+"
)
# Phrases which, near a column with no stated unit, suggest that it is not in the model's.
HINTS: dict[Use, dict[str, str]] = {
    "m3s": {
        "kcfs": r"\bkcfs\b|thousands? (?:of )?c",
        "cfs": r"cfs\b|cubic f[eo]|\bft\^?3|\b00060\b",  # 00060 is the USGS's code for it
        "acre-ft": r"acre.f",
    },
    "mw": {"kW": r"kw\b", "GW": r"gw\b"},
    "usd": {"cents/kWh": r"(?:cents?|\bct?|\br?p|[øö]re|¢)\W.{0,5}kwh", "$/kWh": r"(?:/ ?|per )kwh"},
    "m": {"ft": r"(?<!cubic )\b(?:feet|ft)\b"},
}


def currency_in(text: str) -> str | None:
    """A currency other than the US dollar, wherever a text names one."""
    found = OTHER_CURRENCY.search(text) or OTHER_CURRENCY.search(spaced(text))
    return found[0].upper() if found else None


def _as_ratio(text: str) -> str:
    """`EUR per MWh` and `eur_mwh` are `$/mwh`."""
    text = DOLLARS.sub("$", OTHER_CURRENCY.sub(lambda money: money[0] if _is_cent(money[0]) else "$", text))
    text = re.sub(r"[ _]per[ _]| ?/ ?", "/", fold(text))
    return re.sub(r"(\$|\bc(?:t|ents?)?|[øö]re)[ _]?(?=[km]wh)", r"\1/", text)


def _is_cent(money: str) -> bool:
    return money.lower() in ("p", "rp", "øre", "öre")


@lru_cache(maxsize=1000)
def find_unit(text: str) -> Unit | None:
    spelling = re.sub(r"[-\s^·*]", "", _as_ratio(text[:60]).strip("()[] "))
    if spelling in UNITS:
        return UNITS[spelling]
    amount, _, period = spelling.rpartition("/")
    if period in PERIODS_S and (whole := find_unit(amount)) and whole.per_row:
        rate = Unit(f"{whole.name}/{period}", whole.use, whole.factor / PERIODS_S[period])
        return UNITS["m3/s"] if (rate.use, rate.factor) == ("m3s", 1) else rate
    for size, words in MULTIPLES.items():
        if (multiple := re.match(words, spelling)) and (unit := UNITS.get(spelling[multiple.end() :])):
            return replace(unit, name=f"{size:.0f} {unit.name}", factor=size * unit.factor)
    return None


def rounded(value: float) -> float:
    """Without a product's last bits, so that 5910 ft is one level in a curve, a column and a key."""
    return float(f"{value:.14g}")


def as_stock(unit: Unit) -> Unit:
    """A volume as so many hm3, or an energy as so many MWh."""
    if not unit.per_row:
        return unit
    use: Use = "mwh" if unit.use == "mw" else "hm3"
    return Unit(unit.name, use, unit.factor / UNITS[use].factor)


def unknown_unit(heading: str) -> str | None:
    """What stands where a unit would, and looks like one, in a heading that has no known unit."""
    texts = [*re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading), heading]
    return next((text for text in texts if UNKNOWN.fullmatch(fold(text).replace(" per ", "/"))), None)


@lru_cache(maxsize=1000)
def unit_in_header(header: str) -> tuple[Unit | None, str]:
    """The unit of `Flow (cfs)`, `load_kw` or `LoadMWh`, and the header without it."""
    for bracket in re.finditer(r"\s*[(\[]([^()\[\]]*)[)\]]", header):
        for part in re.split(r";|,(?!000)", bracket[1]):
            words = part.strip().removeprefix("in ").split()
            # A datum may follow a level's unit: ft NAVD88, m above sea level.
            level = (
                find_unit(words[0]) if words[1:] and re.match(r"(?i)a[bhms]|ms|n[ag]|ü|o", words[1]) else None
            )
            if unit := find_unit(" ".join(words)) or (level if level and level.use == "m" else None):
                return unit, header.replace(bracket[0], "")
    text = spaced(header[:200]).strip(". ")
    for parting in re.finditer(r"^|[ ,.:/-]+|(?=%)", text):
        stem, suffix = text[: parting.start()], text[parting.end() :]
        suffix = re.sub(r"(?i)(?<=[l3]) (?=(?:s|h|d|day)$)", "/", suffix)  # flow_l_s
        if (unit := find_unit(suffix)) and SAFE_AS_SUFFIX.fullmatch(_as_ratio(suffix)):
            # Cost per kW, kg/MWh and panels of 10 kW are not in kW or MWh.
            is_per = stem.lower().endswith(" per") or ("/" in parting[0] and unit.kind == "energy")
            is_size = re.search(r"(?:000|thousands?|millions?)$", fold(stem)) or re.search(
                rf"\d{re.escape(suffix)}$", header
            )
            return (None, header) if is_per or is_size else (unit, stem.removesuffix(" in"))
    # Unlike KW or Ft, these stand for nothing else wherever they are in a name.
    energies = re.findall(r"(?<!per )(?<![\d/] )(?<![\d/])\b[kmgt]wh\b", _as_ratio(text))
    return (UNITS[energies[0]] if len(energies) == 1 else None), header


def hinted_units(text: str, use: Use) -> list[Unit]:
    """The units for a use that a title or a name speaks of."""
    text = _as_ratio(spaced(text[:20_000]))
    words = dict.fromkeys(word.strip(".") for word in re.findall(r"[^\s,;:()\[\]=\"']+", text))
    found = [find_unit(unit) for unit, phrase in HINTS.get(use, {}).items() if re.search(phrase, text)]
    found += [find_unit(word) for word in words if SAFE_AS_SUFFIX.fullmatch(word) and use != "fraction"]
    return [unit for unit in dict.fromkeys(found) if unit and unit.use == use]
