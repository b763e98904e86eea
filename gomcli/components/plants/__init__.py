"""Plants, their reservoirs, and the river between them."""

from gomcli.components.common.component import Component
from gomcli.components.plants import audit, checks, inputs, results

COMPONENT = Component(
    name="plants",
    tables=(results.SYSTEM, results.PLANTS, results.REFERENCE),
    check=checks.check,
    derive=inputs.derive,
    complete=results.complete,
    flows=results.flows,
    providers=results.providers,
    closing_usd=results.closing_usd,
    figures=results.figures,
    summary_keys=results.SUMMARY,
    warnings=results.warnings,
    audit=audit.check,
)
