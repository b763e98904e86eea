"""The lines' hourly limits."""

from dataclasses import dataclass

from gomcli.declared import saved
from gomcli.inputs.reading import Block, Reading
from gomcli.inputs.records import Hourly


@dataclass(frozen=True, kw_only=True)
class LineInputs:
    name: str = saved("The line's name.")
    from_zone: str = saved("The zone that sends the forward flow.")
    to_zone: str = saved("The zone that receives it.")
    loss_share: float = saved("The share of what is sent that is lost.")
    limit_mw: Hourly = saved("The limit on the forward flow.")
    reverse_limit_mw: Hourly = saved("The limit on the reverse flow.")


@dataclass(frozen=True, kw_only=True)
class LinesInputs:
    lines: tuple[LineInputs, ...] = saved("The lines.", (), label="line")


def derive(reading: Reading) -> LinesInputs:
    return LinesInputs(lines=tuple(_line(*member) for member in reading.block("lines").members()))


def _line(name: str, keys: Block) -> LineInputs:
    line = keys.record
    return LineInputs(
        name=name,
        from_zone=line.from_zone,
        to_zone=line.to_zone,
        loss_share=line.loss_share,
        limit_mw=keys.size("limit_mw"),
        reverse_limit_mw=keys.size("limit_mw" if line.reverse_limit_mw is None else "reverse_limit_mw"),
    )
