"""Real-time trade, in Cases 3 and 4."""

from gomcli.components.common.component import Component
from gomcli.components.real_time import audit, inputs, keys, results

COMPONENT = Component(
    name="real_time",
    tables=(results.SYSTEM, results.SCHEDULED),
    check=keys.check,
    derive=inputs.derive,
    flows=results.flows,
    money=results.money,
    audit=audit.check,
)
