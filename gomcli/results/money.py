"""The objective, priced again from the saved hours."""

from gomcli.components.common.hours import Columns, Hours
from gomcli.system.components import TERMS


def hourly_parts_usd(saved: Hours) -> dict[str, Columns]:
    """Each term that applies and accrues by the hour, which is all but `storage_value`, in its parts."""
    terms: dict[str, Columns] = {term.name: {} for term in TERMS}
    for component in saved.components:
        for term, part, values_usd in component.money(saved):
            terms[term.name][part] = terms[term.name].get(part, 0.0) + values_usd
    return {term: parts for term, parts in terms.items() if parts}


def storage_value_usd(saved: Hours) -> float:
    return sum(component.closing_usd(saved) for component in saved.components)
