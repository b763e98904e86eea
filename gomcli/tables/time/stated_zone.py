"""The zone that a file names for its stamps. One that is not the system's is never passed over."""

import re
from contextlib import suppress
from zoneinfo import available_timezones

import numpy as np

from gomcli.errors import InputError
from gomcli.tables.cells import fold, text_of
from gomcli.tables.layout.body import Body
from gomcli.tables.names import marks_of, spaced, time_part, words_of
from gomcli.tables.source import Source
from gomcli.tables.stamps.columns import TimeColumns
from gomcli.tables.stamps.dates import is_stamp
from gomcli.tables.stamps.read import Stamps, read_stamps
from gomcli.tables.time.zones import ABBREVIATIONS, HOUR_S, LABELS, Zone, offset_name

REGIONS = {
    "P": "America/Los_Angeles",
    "M": "America/Denver",
    "C": "America/Chicago",
    "E": "America/New_York",
    "A": "America/Halifax",
}
CHANGING = {f"{letter}{kind}T": zone for letter, zone in REGIONS.items() for kind in "SD"}
CHANGING |= {"CET": "Europe/Berlin", "CEST": "Europe/Berlin", "EET": "Europe/Helsinki"}
LABEL = rf"(?:UTC|GMT)\s?[-+]\s?\d\d?(?::?\d\d)?|{'|'.join(sorted(LABELS - {'Z'}))}"
# Eastern Prevailing Time is also written EPT and ET.
REGION = r"(?i:(?:pacific|mountain|central|eastern|atlantic) (?:(?:prevailing|standard|daylight) )?time)"
CITY = (
    r"(?:Africa|America|Asia|Atlantic|Australia|Canada|Europe|Pacific|US)(?:/[A-Za-z_-]+)+|Etc/GMT[-+]\d\d?"
)
IN_HEADER = re.compile(rf"(?<![A-Za-z])({CITY}|{REGION}|(?i:{LABEL}|[PMCE]PT)|[PMCE]T)(?![A-Za-z])")
IN_REMARKS = re.compile(
    rf"(?i:\b(?:time[ _]?(?:s|zone|stamps?)?|hours|tz)\b)[^\n\d]{{0,30}}?\b({LABEL}|[PMCE]PT|{CITY})\b"
    rf"|\btime_?zone\b.*\n.*?\b({CITY}|{LABEL})\b"  # a row of names above a row of values
    rf"|^[^\n\d]*?\b({REGION})",
    re.MULTILINE,
)


def find_zone(stamps: Stamps, body: Body, columns: TimeColumns, source: Source, system_timezone: str) -> Zone:
    zone = Zone(source.options.timezone or system_timezone, stamps.wall_s)
    local = stamps.rows[np.isnan(stamps.offset_s) & (stamps.labels == "")]
    if source.options.start and not source.options.start.tzinfo:  # counted on from a local time
        local = stamps.rows
    if source.options.timezone or not len(local):
        return zone
    heading = _heading(body, columns, local[0])
    in_header = IN_HEADER.search(heading)
    named = in_header or (_in_remarks(stamps, zone, body, columns, source) if stamps.clock_s.any() else None)
    if not named:
        source.assumed_clock = (
            f"{source.options.file} names no time zone, so its times are assumed to be on the system's "
            f"clock, {zone.name}. If they are not, set its option timezone."
        )
        return zone
    written = next(filter(None, named.groups()))
    label = written.upper().replace(" ", "")
    if re.fullmatch(REGION, written):
        label = "".join(word[0] for word in written.upper().split())
    if changing := _changing_zone(written, label):
        if np.array_equal(
            Zone(changing, stamps.wall_s).instants(stamps.wall_s), zone.instants(stamps.wall_s)
        ):
            return zone
        raise _ask(
            written, zone, {f"timezone: {changing}": "or another zone, if that is not its clock"}, source
        )
    known = zone.labels(stamps.wall_s)
    fixed = re.fullmatch(r"(?:UTC|GMT)(?:([-+])(\d\d?):?([0-5]\d)?)?", label)
    if fixed and int(fixed[2] or 0) <= 14:
        stated = Zone(f"UTC{fixed[1] or '+'}{fixed[2] or 0}:{fixed[3] or '00'}", stamps.wall_s)
        if in_header or set(known.values()) == {int(stated.offsets[0])}:
            return stated
        always = stated.name
    elif label in known or any(f"{label}/{other}" in heading for other in known):  # CET/CEST
        return zone
    else:
        always = offset_name(ABBREVIATIONS[label] * HOUR_S) if label in ABBREVIATIONS else "UTC-HOURS"
    answers = {
        f"timezone: {always}": "if its clock keeps that offset all year",
        f"timezone: {CHANGING.get(label, 'AREA/CITY')}": "if its clock changes",
    }
    if not in_header and _other_clocks(body, columns):
        answers[f"timezone: {zone.name}"] = (
            "if that is said of another column, and this is the system's clock"
        )
    raise _ask(written, zone, answers, source)


def _other_clocks(body: Body, columns: TimeColumns) -> list[int]:
    others = (column for column in range(len(body.headers)) if column not in columns.values())
    return [column for column in others if body.mostly(column, is_stamp)]


def _in_remarks(
    stamps: Stamps, zone: Zone, body: Body, columns: TimeColumns, source: Source
) -> re.Match[str] | None:
    """Beside a second clock, a note counts only where it is about the one in use."""
    own, others = columns.get("date"), _other_clocks(body, columns)
    if own is None or not others:
        return IN_REMARKS.search(body.remarks)
    names = sorted((spaced(body.headers[column]) for column in (own, *others)), key=len, reverse=True)
    pattern = "|".join(re.escape(name).replace(r"\ ", "[ _]?") for name in names)
    general, *parts = re.split(rf"(?i)(?<!\w)({pattern})(?!\w)", body.remarks)
    for name, said in zip(parts[::2], parts[1::2], strict=True):
        clause, _, rest = said.partition("\n")
        if fold(spaced(name)) == fold(spaced(body.headers[own])) and (found := IN_HEADER.search(clause[:60])):
            return found
        general += f"\n{rest}"
    found = IN_REMARKS.search(general)
    if not found or not re.search(r"(?:UTC|GMT)$", found[0]):
        return found
    if "local" in words_of(body.headers[own]):
        return None
    # The other column may be this one's time in UTC, unless the two are an interval's start and end.
    for other in others:
        with suppress(InputError):
            wall_s = read_stamps(body, {"date": other}, Source(source.options)).wall_s
            is_pair = marks_of(body.headers[own]) or marks_of(body.headers[other]) == "end"
            if (
                not is_pair
                and (wall_s != stamps.wall_s).any()
                and (zone.walls(wall_s) == stamps.wall_s).all()
            ):
                return None
    return found


def _heading(body: Body, columns: TimeColumns, row: int) -> str:
    """The time's headers, what follows a range of times, and the cell under a header such as `Time zone`."""
    texts = [f"{body.headers[column]} {body.subheaders[column]}" for column in columns.values()]
    texts = [text if re.search(CITY, text) else spaced(text) for text in texts]
    texts += [text_of(body.cells[row, column]).partition("(")[2] for column in columns.values()]
    zones = [column for column, header in enumerate(body.headers) if time_part(header) == "zone"]
    return " ".join([*texts, *(f"{text_of(body.cells[row, column])} time" for column in zones)])


def _changing_zone(written: str, label: str) -> str | None:
    if "/" in written:
        return next((zone for zone in available_timezones() if zone.casefold() == written.casefold()), None)
    return REGIONS[label[0]] if re.fullmatch("[PMCEA]P?T", label) else None


def _ask(written: str, zone: Zone, answers: dict[str, str], source: Source) -> Exception:
    cause = f"the file gives its times in {written}, but the system's zone is {zone.name}"
    return source.question(cause, answers)
