"""Pumps: the candidate that `pump_mw` sizes, which has no name, and any existing ones."""

from gomcli.components.common.component import Component
from gomcli.components.pumps import audit, inputs, keys, results

COMPONENT = Component(
    name="pumps",
    tables=(results.PUMPS,),
    terms=(results.START_COST,),
    check=keys.check,
    derive=inputs.derive,
    flows=results.flows,
    providers=results.providers,
    money=results.money,
    figures=results.figures,
    summary_keys=results.SUMMARY,
    warnings=results.warnings,
    audit=audit.check,
)
