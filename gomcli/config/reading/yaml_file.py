"""Reading a YAML file into a record, with the file and line of every problem."""

import codecs
import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from gomcli.config.base import Record
from gomcli.config.limits import MAX_YAML_BYTES
from gomcli.config.problems import Findings, Keys, Place, did_you_mean
from gomcli.config.reading.validation import validate
from gomcli.config.reading.yaml_text import parse_yaml
from gomcli.errors import InputError

RecordType = TypeVar("RecordType", bound=Record)

# UTF-32's mark starts with UTF-16's, so it comes first.
MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Document:
    data: dict[str, Any]
    place: Place
    sha256: str
    blank: tuple[Keys, ...]  # keys with nothing after them, not even `null`


def load_record(path: Path, record_type: type[RecordType]) -> RecordType:
    findings = Findings()
    document = read_document(Path(path), findings)
    record = validate(record_type, document.data, document.place)
    findings.raise_problems()
    assert record is not None
    return record


def read_document(path: Path, findings: Findings) -> Document:
    content = _read_bytes(path)
    parsed = parse_yaml(_decode(content, Place({(): str(path)}, findings)), str(path))
    if parsed.data is None:
        raise InputError(f"{path}: the file is empty; `gom init DIR` writes examples to start from")
    if not isinstance(parsed.data, dict):
        raise InputError(
            f"{path}, line 1: expected YAML lines of the form 'key: value'; is this the right file?"
        )
    findings.problems.extend(parsed.problems)
    findings.warnings.extend(parsed.warnings)
    origins = {keys: f"{path}, line {line}" for keys, line in parsed.lines.items()} | {(): str(path)}
    return Document(
        parsed.data, Place(origins, findings), hashlib.sha256(content).hexdigest(), tuple(parsed.blank)
    )


def _read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder; name a YAML file in it")
        with path.open("rb") as file:
            content = file.read(MAX_YAML_BYTES + 1)
    except FileNotFoundError:
        hint = did_you_mean(path.name, (sibling.name for sibling in path.parent.glob("*.y*ml")))
        raise InputError(f"{path}: no such file.{hint or ' Check the path.'}") from None
    except (OSError, ValueError) as error:
        raise InputError(
            f"{path}: cannot be read ({getattr(error, 'strerror', error)}); check the path"
        ) from None
    if len(content) > MAX_YAML_BYTES:
        raise InputError(
            f"{path}: over the limit of {MAX_YAML_BYTES:,} bytes for a YAML file; keep long series in tables"
        )
    return content


def _decode(content: bytes, place: Place) -> str:
    encoding = next((name for mark, name in MARKED_ENCODINGS if content.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and content[:2].count(0) == 1:  # UTF-16 without its mark
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    if encoding != "utf-8-sig":
        raise InputError(f"{place}, line {line}: not valid {encoding.upper()} text; save the file as UTF-8")
    place.warn(f"line {line} is not UTF-8, so the file was read as Windows-1252; save it as UTF-8")
    return content.decode("cp1252", errors="replace")
