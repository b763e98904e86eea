"""Day-ahead markets, each behind its own tie."""

from gomcli.components.common.component import Component
from gomcli.components.markets import audit, inputs, keys, results

COMPONENT = Component(
    name="markets",
    tables=(results.SYSTEM, results.MARKETS, results.SCHEDULES),
    check=keys.check,
    derive=inputs.derive,
    complete=results.complete,
    flows=results.flows,
    money=results.money,
    figures=results.figures,
    summary_keys=results.SUMMARY,
    audit=audit.check,
)
