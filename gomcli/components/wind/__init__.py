"""Wind, as one series or as several farms."""

from gomcli.components.common.component import Component
from gomcli.components.wind import audit, inputs, keys, results

COMPONENT = Component(
    name="wind",
    tables=(results.FARMS, results.SCHEDULED),
    terms=(results.CURTAILMENT,),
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
