"""The price of what the system fails to supply. The grid and the reserves charge it."""

from gomcli.components.common.component import Component
from gomcli.components.shortfall import inputs, results

COMPONENT = Component(
    name="shortfall",
    derive=inputs.derive,
    figures=results.figures,
    summary_keys=results.SUMMARY,
    warnings=results.warnings,
)
