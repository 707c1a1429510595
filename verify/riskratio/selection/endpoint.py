"""The budget 2d - 1 (`thm:wend`), and the steps of its proof that the other proofs share."""

from collections.abc import Sequence
from itertools import chain

from riskratio.exact.linalg.matrices import rank, scale, solve, transpose
from riskratio.exact.linalg.rays import Ray, line
from riskratio.exact.numbers.scalars import ONE, Rows
from riskratio.geometry.spanning import cone_combination, positive_basis
from riskratio.selection.completion import certify, complete_heaviest
from riskratio.selection.system import Plan, System, require


def endpoint(system: System) -> Plan:
    """At most 2d - 1 rows, with an excess of at most 1/d of the energy."""
    d, basis = system.dim, gradient_basis(system)
    if not basis:
        return certify(system, basis, "end-nograd")
    if rank(system.rays(basis)) < d:
        return certify(system, basis, "end-subspace")
    if len(basis) < 2 * d:
        return certify(system, basis, "end-span")
    pairs = axis_pairs(system, basis)
    if strays := off_axes(system, pairs):
        circuit = circuit_through(system, strays[0], basis)
        missed = [pair for pair in pairs if set(pair).isdisjoint(circuit)]
        return certify(system, [*circuit, *chain(*missed)], "end-swap")
    if system.anchors:
        # The anchor stands in for the pair on a line along which it has a component.
        dropped = _pair_under(system, system.anchors[0], pairs)
        return certify(system, [i for i in basis if i not in dropped], "end-axis-anchor")
    return complete_heaviest(system, pairs, 1, "end-axis")


def gradient_basis(system: System) -> Rows:
    """A positive basis of the span of the gradients, found by deletion."""
    rows = list(system.gradients)
    return tuple(rows[j] for j in positive_basis(list(system.gradients.values())))


def circuit_through(system: System, row: int, others: Sequence[int]) -> Rows:
    """`lem:mincone`: a positive circuit of the row and some of the others."""
    others = [i for i in others if i != row]
    found = cone_combination(system.rays(others), scale(-ONE, system.rays([row])[0]))
    require(found, "a positive basis holds each gradient's opposite in its cone (lem:mincone)")
    return (row, *(others[j] for j in found or ()))


def axis_pairs(system: System, basis: Rows) -> list[Rows]:
    """`lem:pb`: the opposite pairs that make up a positive basis of 2d rows, in the order of their lines."""
    lines: dict[Ray, list[int]] = {line(system.gradients[i])[1]: [] for i in system.distinct}
    for i in basis:
        lines[line(system.gradients[i])[1]].append(i)
    pairs = [tuple(rows) for rows in lines.values() if rows]
    require(
        [len(pair) for pair in pairs] == [2] * system.dim, "a positive basis of 2d rows is d pairs (lem:pb)"
    )
    return pairs


def off_axes(system: System, pairs: Sequence[Rows]) -> Rows:
    """The gradients on none of the lines of the pairs."""
    on_axes = {system.gradients[i] for i in chain(*pairs)}
    return tuple(i for i in system.distinct if system.gradients[i] not in on_axes)


def _pair_under(system: System, anchor: int, pairs: Sequence[Rows]) -> Rows:
    shares = solve(transpose([system.features[pair[0]] for pair in pairs]), system.features[anchor])
    return next(pair for pair, c in zip(pairs, shares or (), strict=True) if c)
