"""Names: their words, what they say of time, and finding one among the headers."""

import re
from collections.abc import Sequence

from gomcli.tables.cells import fold, listing, text_of
from gomcli.tables.source import Source

# Units keep their own capitals, and an energy's is known even where nothing parts it from the name.
SYMBOL = re.compile(
    r"((?:[kMGT]Wh?|(?i:[kmgt]wh))(?![a-z])|per(?=[kMG]W)|(?<![A-Za-z])Wh\b|(?<=[a-z])m3/?s$)"
)
# Where letter case shows no break, as in loadkw or EURprice, the name of a quantity does.
QUANTITY = r"(?i:price|preis|prix|precio|pris|cost|load|demand|power|output|generation|flow|discharge)"
GLUED = re.compile(
    rf"(?:{QUANTITY}|^[Qq])(?=(?i:[kmg]w|k?cfs|cms)\b)"
    rf"|{QUANTITY}(?=[A-Za-z]{{3}}\b)|^[A-Z]{{3}}(?={QUANTITY})"
)
WORD_BREAK = re.compile(r"_|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
PART_WORDS = {
    "year": "year yr yyyy annee année an jahr año ano anno år aar vuosi jaar rok 年",
    "month": "month mon mo mm mois monat mes mês mese måned månad maand kuukausi 月",
    "week": "week wk ww weeknum isoweek woche kalenderwoche uke uge vecka viikko semaine semana settimana 週",
    "day": "day dy dd doy jday jour tag dia día giorno dag 日",
    "hour": "hour hours hr hh h he hb heure stunde hora ora time period periodo zeit uhrzeit "
    "hourending 時 时 시",
    "minute": "minute min mi mn",
    "interval": "interval quarter",
    "zone": "tz timezone zone offset",
}
PARTS = {word: part for part, words in PART_WORDS.items() for word in words.split()}
DATE_WORDS = {"date", "dates", "datetime", "datetimes", "timestamp", "datum", "fecha", "data", "dato", "dt"}
DATE_WORDS |= {"epoch", "unix", "stamp", "yyyymmdd"}
END_WORDS = {"he", "end", "ending", "ended", "hourending", "to", "until", "bis", "fin"}
START_WORDS = {"hb", "start", "starting", "begin", "beginning", "hourbeginning", "from", "von", "début"}
# Words that may stand beside a part's name without making the column a series.
QUALIFIERS = {"of", "the", "local", "utc", "gmt", "opr", "delivery", "trading", "settlement", "market", "cd"}
QUALIFIERS |= {"number", "no", "nr", "num", "iso", "calendar", "operating", *END_WORDS, *START_WORDS}
SUMMARY = re.compile(
    r"\b(?:(?:sub)?tota|sum|somm|gesamt|average|avg|mean|moyen|mittel|median|max|min|peak|count|std)",
    re.IGNORECASE,
)
REPEAT_FLAG = re.compile(r"(?:dst|repeat(?:ed)?[ _]?hour)[ _]?(?:flag)?")
TIME_ZONE_WORDS = {"tz", "timezone", "time", "offset"}


def spaced(name: str) -> str:
    """`SpotPriceDKK`, `GMTIntervalEnd`, `load_kw` and `PowerkWh`, word by word."""
    parts = SYMBOL.split(text_of(name))
    parts[::2] = (WORD_BREAK.sub(" ", GLUED.sub(r"\g<0> ", part)) for part in parts[::2])
    return re.sub(r" ?/ ?", "/", " ".join(" ".join(parts).split()))


def words_of(name: str) -> list[str]:
    """`HourEnding_UTC` gives hour, ending and utc."""
    return re.findall(r"[^\W\d_]+", fold(spaced(name)))


def time_part(header: str) -> str | None:
    """Which part of a stamp a header such as `Delivery Hour` names; not `day-ahead price`."""
    words = words_of(re.sub(r"[(\[].*", "", header) or header)
    parts = {PARTS[word] for word in words if word in PARTS}
    if "zone" in parts:
        return "zone" if TIME_ZONE_WORDS.intersection(words) else None  # not a load zone
    if not parts or not all(word in PARTS or word in QUALIFIERS or is_zone_word(word) for word in words):
        return None
    return next(
        part for part in ("minute", "hour", "interval", "day", "week", "month", "year") if part in parts
    )


def is_bookkeeping(header: str) -> bool:
    """Whether a column's dates tell when a row was written, and not what time it is for."""
    return bool(
        re.search(
            r"modif|updat|creat|publish|revis|retriev|download",
            fold(header),
        )
    )


def is_week_word(word: str) -> bool:
    return PARTS.get(word.removeprefix("year")) == "week"


def is_zone_word(word: str) -> bool:
    return bool(re.fullmatch(r"[pmce][sdp]?t|[cew]es?t", word))


def names_time(header: str) -> bool:
    words = words_of(header)
    is_date = any(word in DATE_WORDS or re.search("(?<!up)date(?:time)?$", word) for word in words)
    return is_date or time_part(header) in ("year", "month", "day", "hour")


def marks_of(header: str) -> str:
    """`start` or `end`, where the header says which its stamps mark."""
    words = set(words_of(header))
    text = "".join(words_of(header))
    ends = bool(words & END_WORDS) or bool(re.search("(?:interval|period|hour)end|end(?:time|date)", text))
    starts = bool(words & START_WORDS) or bool(re.search("start|begin", text))
    return "start" if starts else "end" if ends else ""


def position_of(name: str, headers: Sequence[str], source: Source, option: str) -> int:
    folded = [fold(header) for header in headers]
    if fold(name) not in folded:
        folded = [f"column {number}" for number in range(1, len(headers) + 1)]
    if fold(name) not in folded:
        raise source.error(
            f"the option {option} names {name!r}, which is not a header; choose from {listing(headers, 25)}"
        )
    return folded.index(fold(name))
