"""Batteries."""

from gomcli.components.batteries import audit, inputs, keys, results
from gomcli.components.common.component import Component

COMPONENT = Component(
    name="batteries",
    tables=(results.BATTERIES, results.REFERENCE),
    terms=(results.WEAR,),
    check=keys.check,
    derive=inputs.derive,
    flows=results.flows,
    providers=results.providers,
    stores=results.stores,
    money=results.money,
    closing_usd=results.closing_usd,
    figures=results.figures,
    summary_keys=results.SUMMARY,
    audit=audit.check,
)
