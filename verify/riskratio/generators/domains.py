"""The class of datasets that each strategy stands for. The fuzzer may put any member in place of a draw."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import as_vector, rank
from riskratio.generators.rays import least_size
from riskratio.generators.realization import Rays, gradient_rays, supports
from riskratio.geometry.components import block_ranks
from riskratio.regression.dataset import ExactDataset


@dataclass(frozen=True)
class Domain:
    """The datasets with the gradient rays of a draw, whatever their masses, flows and disguise.

    A subclass admits other rays too.
    """

    dims: tuple[int, ...]

    def admits(self, rays: Rays, dim: int) -> bool:
        """Whether gradients on these rays belong to the domain.

        `rays` has the ray of each row's gradient, or zero, in coordinates on the span of the features.
        """
        return False

    def holds(self, data: ExactDataset) -> bool:
        """Whether the domain has this dataset, whose features span."""
        return data.dim in self.dims and self.admits(gradient_rays(data), data.dim)


@dataclass(frozen=True)
class Anything(Domain):
    def admits(self, rays: Rays, dim: int) -> bool:
        return len(rays) <= 2 * dim + 5


@dataclass(frozen=True)
class PositiveBases(Domain):
    shape: tuple[int, ...]
    most_extras: int

    def admits(self, rays: Rays, dim: int) -> bool:
        if not _distinct_and_spanning(rays, dim) or len(rays) > least_size(rays, dim) + self.most_extras:
            return False
        return not self.shape or (
            least_size(rays, dim) == dim + len(self.shape) and _glues(rays, frozenset(), self.shape)
        )


@dataclass(frozen=True)
class BlockSystems(Domain):
    shape: tuple[int, ...]

    def admits(self, rays: Rays, dim: int) -> bool:
        ranks = block_ranks(rays) if _distinct_and_spanning(rays, dim) else None
        if ranks is None or len(rays) > dim + len(ranks) + 2:
            return False
        return not self.shape or sorted(ranks) == sorted(self.shape)


@dataclass(frozen=True)
class Rectangles(Domain):
    crosses: int | None

    def admits(self, rays: Rays, dim: int) -> bool:
        sizes = (8, 9, 10) if self.crosses is None else (6 + self.crosses,)
        if len(rays) not in sizes or not _distinct_and_spanning(rays, dim) or least_size(rays, dim) != 6:
            return False
        triangles = [circuit for circuit in supports(rays) if len(circuit) == 3]
        return any(
            self._crossed(first, second, triangles)
            for first, second in combinations(triangles, 2)
            if _rank(rays, first | second) == 4
        )

    def _crossed(
        self, first: frozenset[int], second: frozenset[int], triangles: Sequence[frozenset[int]]
    ) -> bool:
        types = {t & (first | second) for t in triangles if len(t & first) == len(t & second) == 1}
        counted = len(types) in (2, 3, 4) and self.crosses in (None, len(types))
        return counted and any(a.isdisjoint(b) for a, b in combinations(types, 2))


def _distinct_and_spanning(rays: Rays, dim: int) -> bool:
    return len(rays[0]) == dim and all(map(any, rays)) and len(set(rays)) == len(rays) > dim


def _rank(rays: Rays, rows: frozenset[int]) -> int:
    return rank([as_vector(rays[i]) for i in rows])


def _glues(rays: Rays, rows: frozenset[int], shape: Sequence[int]) -> bool:
    """Whether circuits can be glued on to these rows in turn, each adding r dimensions and r + 1 rays."""
    if not shape:
        return True
    wanted = _rank(rays, rows) + shape[0]
    unions = {rows | circuit for circuit in supports(rays) if len(circuit - rows) == shape[0] + 1}
    return any(_rank(rays, union) == wanted and _glues(rays, union, shape[1:]) for union in unions)


# While the fuzzer runs, this gives each dataset. It is told the domain, and how to draw a fresh member.
SUPPLIER: ContextVar[Callable[[Domain, Callable[[], ExactDataset]], ExactDataset]] = ContextVar("supplier")


@st.composite
def standing_for(draw: st.DrawFn, domain: Domain, source: st.SearchStrategy[ExactDataset]) -> ExactDataset:
    """The draws of `source`, which must lie in the domain."""
    supplier = SUPPLIER.get(None)
    return draw(source) if supplier is None else supplier(domain, partial(draw, source))
