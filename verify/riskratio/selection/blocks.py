"""Block systems (`def:block`, `thm:lp`). The blocks are found, not given."""

from math import comb

from riskratio.errors import InputError, LimitError
from riskratio.exact.linalg.matrices import rank
from riskratio.exact.numbers.scalars import Rows, Scalar, total
from riskratio.geometry.circuits import circuits_of_rays
from riskratio.regression.gamma import phi
from riskratio.selection.completion import complete, summands
from riskratio.selection.endpoint import circuit_through, gradient_basis
from riskratio.selection.system import Plan, System

# A quick search for a block's circuit tries this many rays, and lists circuits among this many sets.
_QUICK_RAYS = 64
_QUICK_SETS = 1_000_000


class Blocks:
    def __init__(self, system: System, budget: int) -> None:
        self.system = system
        self.parts = summands(system)
        self.spare = budget - system.dim

    @property
    def guarantee(self) -> Scalar:
        return 1 + phi([part.dim for part in self.parts], self.spare)

    def plan(self, *, quick: bool = False) -> Plan:
        """Keep the circuits of the blocks of largest d_j R_j. Outside the class, raise InputError."""
        circuits = {part: _full_circuit(part, quick) for part in self.parts}
        prices = {part: part.dim * part.total_energy for part in self.parts}
        ranked = sorted(self.parts, key=prices.__getitem__, reverse=True)
        whole, broken = ranked[: self.spare], ranked[self.spare :]
        branch = "block-none" if not whole else "block-partial" if broken else "block-full"
        bound = total(prices[part] for part in broken)
        return complete(self.system, [i for part in whole for i in circuits[part]], bound, branch)


def _full_circuit(block: System, quick: bool) -> Rows:
    """A positive circuit that spans the block. Deciding this is NP-hard, so the likely ones go first."""
    d, rows, basis = block.dim, block.distinct, gradient_basis(block)
    name = f"a block of {len(block.features):,} rows and rank {d}"
    if rank(block.rays(basis)) == d:
        for i in rows[:: -(-len(rows) // _QUICK_RAYS)] if quick else rows:
            block.tick()
            circuit = circuit_through(block, i, basis)
            if len(circuit) == d + 1:
                return circuit
        undecided = f"{name} has too many positive circuits to tell whether one has {d + 1} rows"
        if quick and comb(len(rows), min(d + 1, len(rows) // 2)) > _QUICK_SETS:
            raise LimitError(undecided)
        try:
            circuits = circuits_of_rays([block.gradients[i] for i in rows])
        except LimitError as error:
            raise LimitError(f"{undecided}: {error}") from None
        for circuit in circuits:
            if len(circuit) == d + 1:
                return tuple(rows[j] for j in circuit)
    raise InputError(f"the method blocks does not apply: {name} has no positive circuit of {d + 1} gradients")
