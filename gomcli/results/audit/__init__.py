"""Every rule and objective term, checked again from a run's saved files.

Each component has its own rules. This repeats the model on purpose, and shares no code with it.
"""

import os
from collections.abc import Mapping
from typing import Any

import pyarrow as pa

from gomcli.components.common.verdict import Audit
from gomcli.results import files
from gomcli.results.arrays import RunArrays
from gomcli.results.audit import accounts, completeness, rolling
from gomcli.results.run import Run, read_run_folder
from gomcli.results.tables.tidy import TableShapeError

__all__ = ["Audit", "audit_folder", "audit_run"]

_UNREADABLE = (
    ValueError,
    LookupError,
    TypeError,
    AttributeError,
    ArithmeticError,
    OSError,
    pa.ArrowException,
)


def audit_run(saved: RunArrays, summary: Mapping[str, Any]) -> Audit:
    audit = Audit(saved.inputs.time)
    completeness.check(audit, saved)
    if audit.passed:  # arithmetic on incomplete tables would only repeat the same fault under every rule
        for component in saved.components:
            component.audit(audit, saved)
        if saved.rolling:
            rolling.check(audit, saved, summary)
        accounts.check(audit, saved, summary)
    return audit


def audit_folder(path: str | os.PathLike[str]) -> Audit:
    """Audit a run folder. Damage to it is a failed rule, not an error."""
    folder, content = read_run_folder(path)
    run = Run(folder, content)
    try:
        audit = audit_run(RunArrays(run), run.summary)
    except TableShapeError as error:
        audit = Audit()
        audit.fail("complete tables", str(error))
    except _UNREADABLE as error:
        audit = Audit()
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error).strip()
        audit.fail("readable files", f"a file is not as gom writes it: {cause}")
    damage = files.damage(content)
    audit.require("unchanged files", not damage, "; ".join(damage))
    return audit
