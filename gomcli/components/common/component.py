"""The declaration of a component. Its builders register themselves, and are imported only to solve."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from gomcli.components.common.hours import Flow, Hours, Provider, Store
from gomcli.components.common.verdict import Audit
from gomcli.config.problems import Place
from gomcli.declared import Table, Term
from gomcli.inputs.reading import Reading
from gomcli.inputs.records import Hourly

if TYPE_CHECKING:
    from gomcli.system.components import Inputs, System


class Draw(NamedTuple):
    """What the scenarios of a window make uncertain, at each of its nodes."""

    load_mw: Hourly
    farms_mw: Hourly  # (farms, nodes); a system without farms has one


def _nothing(*_: Any) -> Any:
    return {}


@dataclass(frozen=True, kw_only=True)
class Component:
    name: str  # of its folder
    tables: tuple[Table, ...] = ()
    terms: tuple[Term, ...] = ()  # besides the standing ones

    # From keys.py and inputs.py.
    check: Callable[["System", Place], None] = _nothing  # what needs no series
    derive: Callable[[Reading], Any]  # its record of saved inputs
    under: Callable[["Inputs", Draw], Mapping[str, Any]] = _nothing  # those that a draw replaces

    # From results.py. All of these work on saved hours, and know nothing of the model.
    complete: Callable[[Hours], None] = _nothing  # fills the columns that follow from the solved ones
    flows: Callable[[Hours], Iterable[Flow]] = _nothing
    providers: Callable[[Hours], Iterable[Provider]] = _nothing
    stores: Callable[[Hours], Iterable[Store]] = _nothing
    money: Callable[[Hours], Iterable[tuple[Term, str, Hourly]]] = _nothing  # each term's parts, in US$
    closing_usd: Callable[[Hours], float] = lambda saved: 0.0  # its part of the storage value
    figures: Callable[[Hours], Mapping[str, Any]] = _nothing  # for the summary
    summary_keys: Mapping[str, str] = field(default_factory=dict)  # what each of those means
    warnings: Callable[[Hours, Mapping[str, Any]], Iterable[str]] = _nothing

    audit: Callable[[Audit, Hours], None] = _nothing
