"""Lines between zones."""

from gomcli.components.common.component import Component
from gomcli.components.lines import audit, inputs, keys, results

COMPONENT = Component(
    name="lines",
    tables=(results.LINES,),
    check=keys.check,
    derive=inputs.derive,
    complete=results.complete,
    flows=results.flows,
    figures=results.figures,
    summary_keys=results.SUMMARY,
    warnings=results.warnings,
    audit=audit.check,
)
