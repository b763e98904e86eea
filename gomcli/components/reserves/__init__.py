"""Reserves: what is required, who holds it, and what is sold."""

from gomcli.components.common.component import Component
from gomcli.components.reserves import audit, inputs, keys, results

COMPONENT = Component(
    name="reserves",
    tables=(results.SYSTEM, results.RESERVES),
    check=keys.check,
    derive=inputs.derive,
    complete=results.complete,
    flows=results.flows,
    money=results.money,
    figures=results.figures,
    summary_keys=results.SUMMARY,
    warnings=results.warnings,
    audit=audit.check,
)
