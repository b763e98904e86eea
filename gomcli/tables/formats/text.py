"""Text files: their encoding, their separator and their rows."""

import codecs
import csv
import io
import re

from gomcli.tables.cells import Cell, Sheet, is_number, spread
from gomcli.tables.limits import MAX_CELLS, TOO_MANY_CELLS
from gomcli.tables.source import Source
from gomcli.tables.stamps.dates import is_stamp

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
OTHER_CODE_PAGES = ["cp1251", "cp932", "gb18030", "cp949", "cp950", "cp1253", "cp1250", "cp1256", "koi8_r"]
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060]")
EXCEL_TEXT = re.compile(r'(?<![^,;\t\n])(?:=("[^"\n]*")|"=""([^"\n]*)""")')


def read_text(content: bytes, source: Source) -> Sheet:
    text = _decode(content, source).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x1a")
    if not text.isascii():
        text = INVISIBLE.sub("", text)
    if '="' in text:  # ="007" is how exports keep Excel from converting a cell
        text = EXCEL_TEXT.sub(lambda cell: cell[1] or f'"{cell[2]}"', text)
    if text[:1000].lstrip().startswith("<") and re.search(r"(?i)<(?:\w+:)?(?:tr|row)[\s>]", text):
        from gomcli.tables.formats.markup import read_markup

        return read_markup(text, source)
    _check_is_table(text, source)
    lines = text.split("\n")
    separator = source.options.separator or _find_separator(lines)
    if separator == " ":
        text = "\n".join(line.replace("\t", " ").strip() for line in lines)
    if source.options.start and not source.options.separator and _may_be_one_column(lines):
        answers = {"separator: tab": "if 1,5 is one and a half", 'separator: ","': "if it is two values"}
        raise source.question("its commas may be decimal marks, or may part two columns", answers)
    if separator != "," and separator in text:
        source.detail(f"separated by {SEPARATORS.get(separator, separator)}")
    if "#" in text:  # a quotation mark in a comment opens no cell
        text = re.sub(r"(?m)^#.*", lambda line: line[0].replace('"', ""), text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows: list[list[Cell]] = []
    starts = [1]
    try:
        for row in reader:
            if reader.line_num > starts[-1] and _swallows_rows(row, separator):
                raise csv.Error
            rows.append(row)  # type: ignore[arg-type]
            starts.append(reader.line_num + 1)
    except csv.Error:
        raise source.error(
            "a quotation mark is not closed, or a cell is far too long; correct the line",
            f"line {starts[-1]}",
        ) from None
    if lines[-1].count('"') % 2 and starts[-2] == len(lines) and any(map(is_stamp, rows[-1])):
        raise source.error("the file is cut off inside a cell; download it again", f"line {len(lines)}")
    return Sheet(rows, starts[:-1], separator=separator, ends_mid_line=bool(lines[-1]))


def _may_be_one_column(lines: list[str]) -> bool:
    with_commas = [line for line in lines if "," in line and line[0] != "#"]
    return bool(with_commas) and all(re.fullmatch(r"-?[\d.]+,\d+", line) for line in with_commas)


def _swallows_rows(row: list[str], separator: str) -> bool:
    later_lines = (line for cell in row for line in cell.split("\n")[1:])
    return any(
        is_stamp(cell.strip('"'))
        for line in later_lines
        if separator in line
        for cell in line.split(separator)
    )


def _decode(content: bytes, source: Source) -> str:
    marked = next((name for mark, name in BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    encoding = marked or source.options.encoding or _unmarked_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeError:
        raise source.error(
            f"is not valid {encoding} text, or is cut off; correct the option encoding, or save it as UTF-8"
        ) from None
    if encoding != "utf-8":
        guessed = not (marked or source.options.encoding or encoding.startswith("utf"))
        source.detail(f"{encoding} text" + " (a guess: set encoding if names look wrong)" * guessed)
    return text


def _unmarked_encoding(content: bytes) -> str:
    start = content[:2000]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.4 * len(start) > start.count(0) / 2:
            return encoding
    if _decodes(content, "utf-8"):
        return "utf-8"
    # Code pages agree on digits, so a wrong guess garbles names and never a value.
    if re.search(rb"[\x80-\xff]{4}", content):  # Western words have no such run of accents
        from charset_normalizer import from_bytes

        words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", content[:100_000])[:500])
        for match in from_bytes(words, cp_isolation=OTHER_CODE_PAGES):
            if _decodes(content, match.encoding):
                return match.encoding
    if re.search(rb"[a-z][\x80-\x91\x95\x98\x99\x9f][a-z]|[\x81\x8d\x8f\x90\x9d]", content):
        return "mac-roman"
    return "cp1252"


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _check_is_table(text: str, source: Source) -> None:
    start = text[:1000].lstrip()
    if not text.strip():
        raise source.error("is empty; download or save it again")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise source.error("is damaged, or is not text; save it again as CSV or xlsx", f"line {line}")
    if re.match(r"<(?:[!?]|html|table|head|meta)|\{\s*\"|\[\s*[{\[]", start, re.IGNORECASE):
        raise source.error("holds HTML, XML or JSON, not a table; open it, and save the table as CSV or xlsx")
    cells = max(text.count(separator) for separator in "\t;|,") or len(text.split(maxsplit=MAX_CELLS))
    if cells + text.count("\n") > MAX_CELLS:
        raise source.error(TOO_MANY_CELLS)


def _find_separator(lines: list[str]) -> str:
    """The one that leaves the most cells that read as dates and numbers."""
    if declared := re.fullmatch(r'"?sep=([\t;|,])"?\s*', lines[0][:20]):
        return declared[1]
    filled = [line for line in lines if line and line[0] != "#"]
    sample = [filled[index][:2000] for index in spread(len(filled), 10)]

    def score(separator: str) -> int:
        rows = (next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in sample)
        return sum(is_number(cell) or is_stamp(cell) for row in rows if len(row) > 1 for cell in row)

    scores = {separator: score(separator) for separator in SEPARATORS}
    # Spaces also part a date from its time, and commas a number from its decimals.
    spaces = scores.pop(" ")
    best = max(scores, key=lambda separator: (scores[separator], separator in "".join(sample)))
    return " " if spaces > 2 * scores[best] else best
