"""The load, the generation that must be taken, and the balance of each zone."""

from gomcli.components.common.component import Component
from gomcli.components.grid import audit, inputs, keys, results

COMPONENT = Component(
    name="grid",
    tables=(results.ZONES,),
    check=keys.check,
    derive=inputs.derive,
    under=inputs.under,
    complete=results.complete,
    flows=results.flows,
    money=results.money,
    figures=results.figures,
    summary_keys=results.SUMMARY,
    audit=audit.check,
)
