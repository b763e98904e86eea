"""Thermal plant, solar, and anything else with no storage and no commitment."""

from gomcli.components.common.component import Component
from gomcli.components.generators import audit, inputs, keys, results

COMPONENT = Component(
    name="generators",
    tables=(results.GENERATORS,),
    terms=(results.GENERATION_COST,),
    check=keys.check,
    derive=inputs.derive,
    flows=results.flows,
    providers=results.providers,
    money=results.money,
    figures=results.figures,
    summary_keys=results.SUMMARY,
    audit=audit.check,
)
