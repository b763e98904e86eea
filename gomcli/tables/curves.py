"""A curve from a file, such as a reservoir's table of levels and volumes."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from gomcli.tables.cells import Sheet, counted, fold, is_empty, is_number, listing, shown, text_of
from gomcli.tables.formats.files import read_bytes, read_sheets
from gomcli.tables.layout.body import Body
from gomcli.tables.layout.header_rows import RULE_OR_FORMAT, is_comment
from gomcli.tables.names import position_of, words_of
from gomcli.tables.source import Options, Source, quoted
from gomcli.tables.values.numbers import Numbers
from gomcli.tables.values.units import SPELLINGS, Unit, find_unit, hinted_units, rounded, unit_in_header

KIND_WORDS = {
    "level": "level elevation elev stage height altitude forebay cote cota kote niveau nivel",
    "volume": "volume vol storage stor capacity content contents volumen volum inhalt",
    "flow": "flow discharge q release débit caudal durchfluss",
    "power": "power output generation p puissance potencia leistung",
}


def read_curve(
    path: Path,
    units: tuple[str, str],
    stated: Mapping[str, str] | Sequence[str] | None = None,
    *,
    columns: Sequence[str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> tuple[list[tuple[float, float]], list[str]]:
    """The points in `units`, sorted, and notes on what was done to them.

    `stated` has the file's units, by header or as a list. `columns` has the headers that go with `units`.
    """
    source = Source(Options(path.name, path, sheet=sheet, decimal=decimal, missing=()))
    bodies = [body for one in read_sheets(read_bytes(source), source) if (body := _numeric_rows(one, source))]
    if not bodies:
        raise source.error("has no curve; it needs two columns of numbers, with a row for each point")
    if len(bodies) > 1:
        names = [body.sheets[0] for body in bodies]
        cause = f"the sheets {listing(names)} all hold numbers"
        raise source.question(cause, {f"sheet: {quoted(names[0])}": "or another's name"})
    body, wanted = bodies[0], [_unit(name, source) for name in units]
    numeric = [column for column in range(len(body.headers)) if body.mostly(column, is_number)]
    own = {column: _unit_of(body, column) for column in numeric}
    by_kind = _stated_units(stated, body, own, wanted, source)
    if columns:
        chosen = [position_of(name, body.headers, source, "columns") for name in columns]
    else:
        chosen = _columns(body, own, wanted, list(by_kind), source)

    axes, rows, numbers = [], np.arange(len(body.cells)), Numbers(body, numeric, source)
    for column, needed in zip(chosen, wanted, strict=True):
        name = shown(body.headers[column])
        values, in_cells = numbers.read(column, rows, body.headers[column])
        unit = by_kind.get(needed.kind) or find_unit(in_cells) or own.get(column)
        if unit is None and not _is_in_doubt(body, column, own, needed):
            source.caution(f"{name} states no unit, and is taken as {needed.kind} in {needed.name}")
        elif unit is None or unit.kind != needed.kind:
            example = ", ".join(one.name for one in wanted)
            known = ", ".join(one.name for one in SPELLINGS if one.kind == needed.kind)
            answers = {f"units: [{example}]": f"with the file's own units (for {needed.kind}: {known})"}
            raise source.question(f"the unit of {name} is not known to be one of {needed.kind}", answers)
        elif unit.factor != needed.factor:
            source.caution(f"{name} is converted from {unit.name} to {needed.name}")
            values = np.array([rounded(value) for value in values * (unit.factor / needed.factor)])
        if np.isnan(values).any():
            cause = f"the row has no value under {name}; add it, or remove the row"
            raise source.error(cause, body.place(int(np.isnan(values).argmax())))
        axes.append(values.tolist())
    points = sorted(set(zip(*axes, strict=True)))
    if wanted[1].kind == "volume":
        # Surveys list levels below the lake's bed, and round small volumes.
        highest = {volume: level for level, volume in points}
        if repeats := len(points) - len(highest):
            source.caution(f"{counted(repeats, 'row')} left out, as a higher level has the same volume")
        points = sorted((level, volume) for volume, level in highest.items())
    return points, source.cautions


def _numeric_rows(sheet: Sheet, source: Source) -> Body | None:
    """From the first row of numbers to the last. What stands between them and is no number is refused."""
    rows = [(line, row) for line, row in zip(sheet.lines, sheet.rows, strict=True) if any(map(text_of, row))]
    shapes = [
        () if is_comment(row) else tuple(column for column, cell in enumerate(row) if is_number(cell))
        for _, row in rows
    ]
    usual = Counter(shape for shape in shapes if len(shape) > 1).most_common(1)
    if not usual or usual[0][1] < 2:
        return None
    numeric = usual[0][0]
    # A title or a footer may have a number too, but starts with a word.
    points = [
        index
        for index, (_, row) in enumerate(rows)
        if set(shapes[index]) & set(numeric)
        and (is_empty(row[numeric[0]]) or text_of(row[numeric[0]]).lstrip("-+.")[:1].isdigit())
    ]
    above = [
        row for _, row in rows[: points[0]] if not all(RULE_OR_FORMAT.fullmatch(text_of(c)) for c in row)
    ]
    data = [(line, row) for line, row in rows[points[0] : points[-1] + 1] if not is_comment(row)]
    data = [(line, row) for line, row in data if row not in above]
    width = Counter(len(row) for _, row in data).most_common(1)[0][0]
    for line, row in data:
        if any(map(is_number, row[width:])):
            cause = (
                f"the row has more cells than the others; write its numbers with no {shown(sheet.separator)}"
            )
            raise source.error(cause, f"line {line}")
    head: list[list[str]] = []
    for row in reversed(above[-3:]):
        texts = [text_of(cell).lstrip("# ") for cell in row]
        if sheet.separator == " ":  # a unit in brackets belongs to the word before it
            texts = re.findall(r"[^\s(\[]+(?: ?[(\[][^)\]]*[)\]])?|[(\[][^)\]]*[)\]]", " ".join(texts))
        fits = len(texts) == width or (len(texts) > numeric[-1] and sheet.separator != " ")
        if not fits or sum(bool(texts[column]) for column in numeric) < 2:
            break
        head.insert(0, texts)
        if not any(find_unit(texts[column]) for column in numeric):
            break
    headers, *below = [[*texts, *[""] * width][:width] for texts in head or [[]]]
    return Body(
        headers=[header or f"column {column}" for column, header in enumerate(headers, start=1)],
        subheaders=below[-1] if below else [""] * width,
        cells=np.array([[*row, *[""] * width][:width] for _, row in data], dtype=object),
        lines=np.array([line for line, _ in data]),
        sheets=np.full(len(data), sheet.name, dtype=object),
        remarks="\n".join(
            " ".join(map(text_of, row)) for row in [*above, *(r for _, r in rows[points[-1] + 1 :])]
        ),
        separator=sheet.separator,
    )


def _unit(name: str, source: Source) -> Unit:
    if unit := find_unit(name):
        return unit
    known = ", ".join(unit.name for unit in SPELLINGS if unit.kind in KIND_WORDS)
    raise source.error(f"the option units names {shown(name)}; choose from {known}")


def _unit_of(body: Body, column: int) -> Unit | None:
    header = body.headers[column]
    last_word = find_unit(re.split(r"[ _,]", header)[-1])  # in a curve, level_m is in metres
    return find_unit(body.subheaders[column]) or unit_in_header(header)[0] or last_word


def _stated_units(
    stated: Mapping[str, str] | Sequence[str] | None,
    body: Body,
    own: dict[int, Unit | None],
    wanted: list[Unit],
    source: Source,
) -> dict[str, Unit]:
    """By their kind. One that is given for a header also marks that column in `own`."""
    names = list(stated.values()) if isinstance(stated, Mapping) else list(stated or ())
    found = {unit.kind: unit for unit in (_unit(name, source) for name in names)}
    if len(found) < len(names) or not set(found) <= {unit.kind for unit in wanted}:
        raise source.error(
            f"the option units has {listing(names)}, but the curve needs one unit of {wanted[0].kind} and "
            f"one of {wanted[1].kind}, as in units: [{wanted[0].name}, {wanted[1].name}]"
        )
    for header, name in stated.items() if isinstance(stated, Mapping) else ():
        named = [column for column in own if fold(header) == fold(body.headers[column])]
        own.update(dict.fromkeys(named, find_unit(name)))
    return found


def _columns(
    body: Body, own: dict[int, Unit | None], wanted: list[Unit], order: list[str], source: Source
) -> list[int]:
    """Known by their units, or else by their names, or else by their order."""
    found = []
    for needed in wanted:
        words = set(KIND_WORDS.get(needed.kind, "").split())
        by_unit = [column for column, unit in own.items() if unit and unit.kind == needed.kind]
        by_name = [column for column in own if words.intersection(words_of(body.headers[column]))]
        found.append([column for column in by_unit if column in by_name] or by_unit or by_name)
    if len(own) == 2:
        first, second = own
        if not any(found):
            return [second, first] if order == [wanted[1].kind, wanted[0].kind] else [first, second]
        found = [mine or [at for at in own if at not in other] for mine, other in (found, found[::-1])]
    if all(len(columns) == 1 for columns in found) and found[0] != found[1]:
        return [columns[0] for columns in found]
    guess = [(columns or list(own))[side - 1 if side else 0] for side, columns in enumerate(found)]
    line = f"columns: [{', '.join(quoted(body.headers[column]) for column in guess)}]"
    cause = f"it is not plain which of {listing([body.headers[column] for column in own])} make the curve"
    raise source.question(cause, {line: f"or others: first the {wanted[0].kind}, then the {wanted[1].kind}"})


def _is_in_doubt(body: Body, column: int, own: dict[int, Unit | None], needed: Unit) -> bool:
    """Whether anything suggests that a column with no known unit is not in the model's."""
    heading = f"{body.headers[column]} {body.subheaders[column]}"
    model_units = {find_unit(name) for name in ("m", "hm3", "m3/s", "MW")}
    others = {*own.values(), *(unit for use in ("m", needed.use) for unit in hinted_units(body.remarks, use))}
    return bool(re.search(r"[(\[]|000|thousand|million", fold(heading)) or body.subheaders[column]) or bool(
        others - model_units - {None}
    )
