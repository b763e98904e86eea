"""Curtailment."""

from gomcli.components.common.hours import Hours
from gomcli.components.common.verdict import Audit
from gomcli.components.wind.results import CURTAILED, FARMS, WIND


def check(audit: Audit, saved: Hours) -> None:
    inputs, farms, wind_mw = saved.inputs, saved.names("farms"), saved.input("sites", "wind_mw")
    stated_mw = {column: [saved.of(column, site.name) for site in inputs.sites] for column in FARMS.columns}
    most_mw = wind_mw * (inputs.curtailment_usd_per_mwh is not None)
    audit.within("curtailment", CURTAILED.name, "MW", stated_mw[CURTAILED], 0, most_mw, farms)
    audit.equal("restated columns", WIND.name, "MW", stated_mw[WIND], wind_mw, farms)
    for column, values_mw in stated_mw.items():
        audit.equal("restated columns", column.name, "MW", saved.of(column, None), sum(values_mw))
