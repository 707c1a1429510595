"""The hardest known datasets. Each has the label shift that makes a rank-deficient selection useless."""

import tomllib
from collections.abc import Iterator, Sequence
from functools import cache

from flint import fmpq

from riskratio.bundled import instances_dir
from riskratio.exact.convert import to_scalar
from riskratio.generators.rays import frame, opposite
from riskratio.generators.realization import realized, shifted, supports
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.gamma import balanced_partition, partitions

# How near a coupled family is taken to its limit, which is not coupled or has a fitted row.
_NEARLY_ZERO = fmpq(1, 1000)


@cache
def extremes(dim: int) -> tuple[ExactDataset, ...]:
    """First the blocks that reach 1 + Gamma at some budget."""
    balanced = [balanced_partition(dim, count) for count in range(1, dim + 1)]
    others = [parts for parts in partitions(dim) if parts not in balanced]
    return (
        *(_blocks(parts) for parts in (*balanced, *others)),
        *(_light_hub(parts) for parts in balanced[1:-1]),
        *(_weak_cross(parts) for parts in balanced[1:-1]),
        *_found_by_search(dim),
    )


def _energies(parts: Sequence[int]) -> list[fmpq]:
    """The energy of each row.

    A block of rank r gets an energy of 1/r, so that each costs the same to break (`prop:blocks`).
    """
    return [fmpq(1, r * (r + 1)) for r in parts for _ in range(r + 1)]


def _blocks(parts: Sequence[int]) -> ExactDataset:
    return shifted(realized(frame(parts), _energies(parts), [1] * len(parts)))


def _light_hub(parts: Sequence[int]) -> ExactDataset:
    """Every circuit passes through one ray that is nearly fitted. For (2, 1) the ratio tends to 3/2."""
    energies = _energies((parts[0] - 1, *parts[1:]))
    rays = frame(parts, hubs=range(1, len(parts)))
    return shifted(realized(rays, [_NEARLY_ZERO * energies[0], *energies], [1] * len(parts)))


def _weak_cross(parts: Sequence[int]) -> ExactDataset:
    """Blocks, and one more ray with little mass and flow, which couples the first and the last."""
    blocks = frame(parts)
    rays = (*blocks, opposite((blocks[0], blocks[-1])))
    flows = [_NEARLY_ZERO if len(blocks) in circuit else fmpq(1) for circuit in supports(rays)]
    return shifted(realized(rays, [*_energies(parts), _NEARLY_ZERO], flows))


def _found_by_search(dim: int) -> Iterator[ExactDataset]:
    for path in sorted(instances_dir().glob(f"search-{dim}-*.toml")):
        table = tomllib.loads(path.read_text(encoding="utf-8"))["data"]
        rows = [tuple(map(to_scalar, row)) for row in table["rows"]]
        masses = tuple(map(to_scalar, table["masses"])) if "masses" in table else None
        yield ExactDataset([row[:-1] for row in rows], [row[-1] for row in rows], masses)
