"""Labels and phrases that the terminal and the HTML report share."""

from typing import Any

SYNTHETIC = "The data is synthetic: these figures describe no real system."
TERM_LABELS = {
    "energy_trade": "Energy trade",
    "reserve_sales": "Reserve sales",
    "storage_value": "Storage value",
    "reserve_charge": "Reserve charge (not cash)",
    "shortfall": "Shortfall penalties",
}


def usd(amount: float | None, decimals: int = 0) -> str:
    if amount is None:
        return "n/a"
    return f"{'-' if round(amount, decimals) < 0 else ''}${abs(amount):,.{decimals}f}"


def describe(summary: dict[str, Any]) -> str:
    """The settings that tell one run from another."""
    parts = [f"Case {summary['case']}"] if "case" in summary else []
    parts.append(f"{summary['wind_penetration']:g}% wind")
    if summary["water_year"] is not None:
        parts.append(f"{summary['water_year']} year")
    parts.append(f"{summary['pump_mw']:g} MW pump" if summary["pump_mw"] else "no pump")
    return ", ".join(parts)


def head_error_line(summary: dict[str, Any]) -> str:
    net_mwh, absolute_mwh = summary["head_error"]["net_mwh"], summary["head_error"]["absolute_mwh"]
    share = abs(net_mwh) / summary["hydro_mwh"] if summary["hydro_mwh"] > 0 else 0
    return (
        f"The planned head {'over' if net_mwh >= 0 else 'under'}states hydro energy by "
        f"{abs(net_mwh):,.0f} MWh ({share:.2%}); the hourly errors' sizes sum to {absolute_mwh:,.0f} MWh."
    )
