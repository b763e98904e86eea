"""From a scenario to everything that a run needs, or to all of its problems at once."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PureWindowsPath

from gomcli.components.pumps.keys import with_scheme
from gomcli.config.problems import Findings
from gomcli.config.quantity import quantities_in, texts_in
from gomcli.config.reading.mappings import Source, source_path
from gomcli.inputs.columns import Columns
from gomcli.inputs.period import find_period
from gomcli.inputs.quantities import Quantities
from gomcli.inputs.reading import Reading
from gomcli.inputs.spans import check_units
from gomcli.system.checks import check_scenario, check_system
from gomcli.system.components import COMPONENTS, Inputs
from gomcli.system.forecasts import derive_forecasts
from gomcli.system.prepared import Prepared
from gomcli.system.study_files import StudyFiles, read_study_files

__all__ = ["Examination", "Prepared", "examine", "prepare"]


@dataclass
class Examination:
    """As much as could be read. `prepared` is None exactly when there are problems."""

    findings: Findings = field(default_factory=Findings)
    timezone: str = "UTC"
    columns: Columns | None = None
    prepared: Prepared | None = None


def prepare(
    scenario: Source,
    overrides: Mapping[str, object] | None = None,
    origins: Mapping[str, str] | None = None,
) -> Prepared:
    """`origins` say where an override was written, for messages; by default it came from `--set`."""
    examination = examine(scenario, overrides, origins)
    examination.findings.raise_problems()
    assert examination.prepared is not None
    return examination.prepared


def examine(
    scenario: Source,
    overrides: Mapping[str, object] | None = None,
    origins: Mapping[str, str] | None = None,
) -> Examination:
    examination, path = Examination(), source_path(scenario, "scenario")
    findings = examination.findings
    with findings.collecting():
        files = read_study_files(scenario, overrides or {}, origins or {}, findings)
        system, place = files.system, files.system_document.place
        if files.scenario:
            check_scenario(files.scenario, system, files.scenario_place, place)
        if system:
            check_system(system, place)
        if system and not (place / "timezone").was_refused():
            examination.timezone = system.timezone
            examination.columns = Columns(system.tables, system.timezone, files.system_path.parent, place)
            examination.prepared = _derive(path.stem, files, examination.columns, findings)
    return examination


def _derive(name: str, files: StudyFiles, columns: Columns, findings: Findings) -> Prepared | None:
    scenario, system, place = files.scenario, files.system, files.system_document.place
    if scenario is None or system is None:
        return None
    quantities = Quantities(columns, scenario, files.scenario_place)
    stated = list(quantities_in(system, place))
    # Every case reads these series, with or without the pump, so runs to be compared share a period.
    series = [
        one
        for one in stated
        if one.sets_period and (scenario.wind_penetration or one.place.keys[0] != "wind")
    ]
    period = find_period(series, system.timezone, len(system.plants), place, quantities)
    if period is None:
        check_units(series, quantities)
        return None
    reading = Reading(with_scheme(system, scenario.pump_mw), place, period, quantities)
    for component in COMPONENTS:
        reading.derived |= vars(component.derive(reading))
    inputs = Inputs(timezone=system.timezone, time=period.hours, **reading.derived)
    long_term_notes = tuple(findings.notes)
    forecasts = derive_forecasts(reading)
    if findings.problems:
        return None
    for column, column_place in (text for one in stated for text in texts_in(one.quantity, one.place)):
        if not columns.has(column) and not quantities.is_number(column):
            column_place.warn(f"this run does not need it, but {columns.describe_missing(column)}")
    if scenario.water_year is not None and quantities.water_year is None:
        (files.scenario_place / "water_year").warn("has no effect, because the system has no by_water_year")
    return Prepared(
        name=name,
        scenario=scenario.model_copy(update={"water_year": quantities.water_year or scenario.water_year}),
        system=system,
        inputs=inputs,
        forecasts=forecasts,
        input_hashes=_input_hashes(files, columns),
        warnings=tuple(findings.warnings),
        notes=tuple(findings.notes),
        long_term_notes=long_term_notes,
    )


def _input_hashes(files: StudyFiles, columns: Columns) -> dict[str, str]:
    hashes = {files.system_path.name: files.system_document.sha256}
    for number, table in enumerate(columns.tables, start=1):
        path = PureWindowsPath(table.file)
        name = path.name if path.anchor else path.as_posix()
        hashes[name if hashes.get(name, table.sha256) == table.sha256 else f"{name} ({number})"] = (
            table.sha256
        )
    return hashes
