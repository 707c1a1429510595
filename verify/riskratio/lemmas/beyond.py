"""Beyond the paper: the cells (5,6) and (6,7), one extra row, and steps of the asymptotic bound.

The asymptotic bound itself is not here. Its constant is so large that no dataset one can draw could break it.
"""

from hypothesis import assume
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import rank
from riskratio.exact.numbers.scalars import ONE
from riskratio.fuzzing.checks import LOWERED, at_most, geometry_of, suppose
from riskratio.fuzzing.statement import statement
from riskratio.generators.changes import KINDS
from riskratio.generators.choices import drawers, pick
from riskratio.generators.domains import Anything, standing_for
from riskratio.generators.families import anything, blocks, disguised, extreme, hard, mixture, systems
from riskratio.lemmas.common import optimum_at_most, whitened
from riskratio.lemmas.definitions import Gradients, anchors
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.gamma import gamma

_CIRCUITS = systems(mixture(hard, blocks), 2, 3, 4, 5)


def _any_data(*dims: int) -> st.SearchStrategy[ExactDataset]:
    """Draw any data, and let the fuzzer try the known extremes: random draws stay far below these bounds."""
    return standing_for(Anything(dims), disguised(mixture(anything, anything, extreme), dims, KINDS))


@statement("five-six", _any_data(5), spoil=(LOWERED,))
def five_six(data: ExactDataset) -> None:
    """Every dataset in dimension 5 has a ratio of at most 11/5 on six rows."""
    optimum_at_most(data, 6, ONE * 11 / 5 - 1, full_rank=False)


@statement("six-seven", _any_data(6), spoil=(LOWERED,))
def six_seven(data: ExactDataset) -> None:
    """Every dataset in dimension 6 has a ratio of at most 5/2 on seven rows."""
    optimum_at_most(data, 7, ONE * 5 / 2 - 1, full_rank=False)


@statement("one-extra-row-from-six", _any_data(6, 7, 4), spoil=("from-six",))
def one_extra_row(data: ExactDataset) -> None:
    """From dimension 6 on, the ratio on d + 1 rows is at most 5(d + 1)/14."""
    d = data.dim
    suppose("from-six", d >= 6)
    optimum_at_most(data, d + 1, ONE * 5 * (d + 1) / 14 - 1, full_rank=False)


def _balanced_sets(gradients: Gradients, nullity: int) -> dict[frozenset[int], int]:
    """Each union of circuits with at most `nullity` rows beyond its rank, with that rank."""
    ranks: dict[frozenset[int], int] = {frozenset(): 0}
    seen, pending = set(ranks), list(ranks)
    while pending:
        union = pending.pop()
        for larger in {union.union(circuit) for circuit in gradients.circuits} - seen:
            seen.add(larger)
            found = rank(gradients[larger])
            if len(larger) - found <= nullity:
                ranks[larger] = found
                pending.append(larger)
    return ranks


@statement("asymptotic.add", _CIRCUITS, drawers(), spoil=(LOWERED,))
def add_circuits(data: ExactDataset, draw: st.DrawFn) -> None:
    """With no anchor, if d + j - 1 rows have the excess t, a balanced set of nullity <= j has rank >= jt."""
    gradients, j = whitened(data), pick(draw, (1, 2, 3))
    assume(not anchors(data))
    largest = max(_balanced_sets(gradients, j).values())
    optimum_at_most(data, data.dim + j - 1, ONE * largest / j, full_rank=True)


@statement("asymptotic.drop", _CIRCUITS, drawers(), spoil=(LOWERED,))
def drop_circuits(data: ExactDataset, draw: st.DrawFn) -> None:
    """A balanced set of nullity b has a balanced subset of nullity <= a with at least a/b of its rank."""
    ranks = _balanced_sets(whitened(data), 4)
    several = sorted(sorted(rows) for rows, found in ranks.items() if len(rows) - found >= 2)
    assume(several)
    whole = frozenset(pick(draw, several))
    b = len(whole) - ranks[whole]
    a = pick(draw, range(b - 1, 0, -1))
    kept = max(found for rows, found in ranks.items() if rows <= whole and len(rows) - found <= a)
    share = ONE * a * ranks[whole] / b
    at_most(
        f"{a}/{b} of the rank of the rows {sorted(whole)}", share, ONE * kept, lambda _: geometry_of(data)
    )


@statement("asymptotic.blocks", st.integers(1, 20), st.integers(0, 200))
def even_blocks(k: int, more: int) -> None:
    """For d >= 2k, the 2k blocks give Gamma(d,k) >= floor(d/2k)/2, so 1 + Gamma is above d/4k."""
    d = 2 * k + more
    at_most("floor(d/2k)/2", ONE * (d // (2 * k)) / 2, gamma(d, k))
