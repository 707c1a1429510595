"""The positively spanning set B of minimum size, on which the proofs for (3,4) and (4,5) turn.

Finding it takes all positive circuits, which thousands of rays have too many of. So B is the smallest
within a core of rays. The proofs use its minimality only to rule out certain gradients. If one turns up
outside the core, it joins the core and the proof starts again, now with a smaller B or a larger circuit.
If one turns up inside, the proof is wrong.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from itertools import combinations

from riskratio.exact.linalg.matrices import inverse, rank, transpose
from riskratio.exact.linalg.rays import ray, side
from riskratio.exact.numbers.scalars import Rows
from riskratio.geometry.circuits import circuits_of_rays
from riskratio.geometry.flats import Flats
from riskratio.geometry.spanning import smallest_unions
from riskratio.selection.endpoint import gradient_basis
from riskratio.selection.system import Plan, System, require

# With at most this many distinct rays, the core is all of them.
CORE_RAYS = 32


class _OutsideError(Exception):
    """A proof has met rows outside the core. They are the arguments, and must join it."""


class Core:
    def __init__(self, system: System, rows: Iterable[int]) -> None:
        self.system = system
        self.rows = sorted(rows)
        self._rays = [system.gradients[i] for i in self.rows]
        self._circuits = circuits_of_rays(self._rays)

    @cached_property
    def circuits(self) -> list[Rows]:
        return [tuple(self.rows[j] for j in circuit) for circuit in self._circuits]

    @cached_property
    def basis(self) -> Rows:
        """The lexicographically first positively spanning set of minimum size."""
        found = smallest_unions(Flats(self._rays), self._circuits, self.system.dim, first_only=True)
        require(found, "the gradients positively span when no row is fitted (thm:wend)")
        return tuple(self.rows[j] for j in found[0])

    def circuits_in(self, rows: Rows) -> list[Rows]:
        found = circuits_of_rays([self.system.gradients[i] for i in rows])
        return [tuple(rows[j] for j in circuit) for circuit in found]

    def include(self, rows: Iterable[int]) -> None:
        """Start again if the core lacks one of these rays."""
        if outside := self.system.firsts(rows).difference(self.rows):
            raise _OutsideError(*outside)

    def rule_out(self, witnesses: Sequence[int], claim: str) -> None:
        """Require that there are no witnesses, once they have joined the core.

        There must be no witnesses against a claim that follows from the circuits that the core lacks.
        """
        self.include(witnesses)
        require(not witnesses, claim)

    def supports(self, basis: Rows, most: int) -> dict[int, Rows]:
        """For each ray, the first smallest part of the basis that forms a positive circuit with it.

        The claim is that none has more than `most` rows.
        """
        system, cones = self.system, []
        for rows in combinations(basis, system.dim):
            if rank(system.rays(rows)) == system.dim:
                cones.append((rows, [ray(u) for u in inverse(transpose(system.rays(rows)))]))
        supports = {}
        for i in system.distinct:
            g = system.gradients[i]
            found = [
                tuple(j for j, u in zip(rows, duals, strict=True) if side(u, g))
                for rows, duals in cones
                if all(side(u, g) <= 0 for u in duals)
            ]
            require(found, "B holds each gradient's opposite in its cone (lem:mincone)")
            supports[i] = min(found, key=lambda rows: (len(rows), rows))
            if len(supports[i]) > most:
                self.rule_out([i], f"no gradient needs more than {most} rows of a smallest B to cancel it")
        return supports


def on_core(system: System, proof: Callable[[Core], Plan]) -> Plan:
    rows = system.firsts(system.distinct if len(system.distinct) <= CORE_RAYS else gradient_basis(system))
    while True:
        try:
            return proof(Core(system, rows))
        except _OutsideError as outside:
            rows.update(outside.args)


def crosses(supports: dict[int, Rows], left: Collection[int], right: Collection[int]) -> dict[Rows, int]:
    """The first gradient of each type (a, c), whose support is a row a on the left and c on the right."""
    types = {tuple(sorted((a, c))): (a, c) for a in left for c in right}
    found: dict[Rows, int] = {}
    for i, support in supports.items():
        if support in types:
            found.setdefault(types[support], i)
    return found
