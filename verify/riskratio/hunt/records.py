"""What a task is given and what it hands back. The journal stores these, so their fields are a format."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from riskratio.generators.realization import Rays

Kind = Literal["block", "coupled"]
KINDS: tuple[Kind, ...] = ("block", "coupled")

# Raise this whenever a seeded task would give another result, so that no journal mixes the two.
METHOD = 1

_Positive = Annotated[float, Meta(ge=1e-9, le=1e9)]
_Count = Annotated[int, Meta(ge=0)]


class Settings(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """All that the result of a task depends on, besides its number.

    A coupled configuration is skipped if the rank of its longest positive circuit is in `skip`. That is None
    where skipping does not apply: in a proved cell, on given rays, and in a journal of version 1.
    """

    dim: int
    budget: int
    seed: int
    rays: Rays | None
    method: int
    skip: tuple[int, ...] | None = None


class Peak(Struct, frozen=True, forbid_unknown_fields=True):
    """The end of one ascent, in floats. There is a flow for each positive circuit, in sorted order."""

    ratio: float
    rays: Rays
    masses: tuple[_Positive, ...]
    flows: tuple[_Positive, ...]


class Outcome(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """The best of each kind that one task met."""

    task: _Count
    configurations: _Count
    peaks: Annotated[dict[Kind, Peak], Meta(min_length=1)]
    skipped: _Count = 0
