"""Exporters for the kinds on vectors, and for energies and anchor costs: proofs/checker/Energies.v."""

from functools import partial
from math import comb

from riskratio.coq.export import numbers, syntax
from riskratio.coq.export.elimination import Directions
from riskratio.coq.export.fits import fit_witness
from riskratio.coq.export.parts import Goal, Site
from riskratio.coq.export.reading import Statement, Written
from riskratio.coq.export.syntax import Coq, NotCovered
from riskratio.errors import InputError
from riskratio.exact.expressions.values import as_integers, as_list, as_matrix
from riskratio.exact.linalg import matrices
from riskratio.exact.numbers.scalars import ONE, ZERO, Infinity, Matrix, Vector, sign
from riskratio.regression.dataset import second_moment

# Each has a witness of its own for Coq to read.
MOST_ANCHOR_SETS = 2000
# A kind that is read off the circuits takes about this many times as long as finding them.
_PASSES_AFTER_CIRCUITS = 3

_goal = partial(Goal, files=("Tables", "GeometryTerms", "Energies"))


def _factored(site: Site, vectors: Matrix) -> tuple[Coq, Matrix]:
    """Each vector as a positive factor and a direction with no denominator, and those directions."""
    factors = [numbers.clearing_factor(v) for v in vectors]
    directions = tuple(matrices.scale(c, v) for c, v in zip(factors, vectors, strict=True))
    pairs = zip(factors, directions, strict=True)
    witness = syntax.listed(syntax.tupled(site.scalar(ONE / c), site.vector(u)) for c, u in pairs)
    return witness, directions


def _system(site: Site) -> tuple[Coq, Matrix]:
    """The witness of the best fit and of the features, and the directions of the features."""
    factored, directions = _factored(site, tuple(map(tuple, site.dataset.features)))
    return syntax.tupled(fit_witness(site), factored), directions


def _gradients(site: Site, features: Matrix) -> Matrix:
    return tuple(
        matrices.scale(ONE * sign(r), u) for r, u in zip(site.dataset.residuals, features, strict=True)
    )


def _rows(site: Site, written: Written) -> Coq:
    return syntax.nats(as_integers(site.part.whole.value(written)))


def _sets(site: Site, written: Written) -> Coq:
    return syntax.listed(syntax.nats(as_integers(each)) for each in as_list(site.part.whole.value(written)))


def _answer(statement: Statement, site: Site) -> Coq:
    """The kind and the value, as an `answer` of GeometryTerms.v."""
    value = statement["value"]
    match statement["kind"]:
        case "circuits":
            return syntax.call("Circuits", _sets(site, value))
        case "spanning-sets":
            return syntax.call("SpanningSets", _sets(site, value))
        case "independent":
            return syntax.call("IndependentSets", syntax.nat(statement["size"]), _sets(site, value))
        case "generated":
            return syntax.call("GeneratedRows", _rows(site, value))
        case "extreme":
            return syntax.call("ExtremeRows", _rows(site, value))
        case "incidence":
            return syntax.call("Incidence", _rows(site, value))
        case "overlaps":
            return syntax.call("Overlaps", _rows(site, value))
    both = as_list(site.part.whole.value(value))
    if len(both) != 2:
        raise InputError("expected two numbers")
    if all(isinstance(each, Infinity) for each in both):
        return syntax.call("NoCover")
    return syntax.call("Cover", *map(syntax.nat, as_integers(both)))


def _prepare_search(statement: Statement, site: Site, directions: Directions) -> None:
    """Refuse a search that is too long, and ask the signs that it needs."""
    kind, count = statement["kind"], len(directions.vectors)
    rank = matrices.rank(directions.vectors)
    if kind == "independent":
        directions.limit(directions.sets([statement["size"]]))
        directions.ask_ranks([statement["size"]])
    elif kind in ("generated", "extreme"):
        sizes = [rank] if kind == "generated" else range(rank + 1)
        directions.limit((count * comb(count - 1, size), size + 1) for size in sizes)
        directions.ask_generation(sizes)
    else:
        sizes = range(1, rank + 2)
        unions = len(as_list(site.value(statement["value"]))) if kind == "overlaps" else 0
        passes = 1 if kind == "circuits" else _PASSES_AFTER_CIRCUITS
        tests = [(passes * number, size) for number, size in directions.sets(sizes)]
        directions.limit([*tests, (unions, 2 * rank + 2)])
        directions.ask_circuits(sizes)
        if kind != "circuits":
            directions.ask_ranks(sizes)


def export_on_vectors(statement: Statement, site: Site) -> Goal:
    answer = _answer(statement, site)
    if "vectors" not in statement:
        witness, features = _system(site)
        _prepare_search(statement, site, Directions(_gradients(site, features)))
        return _goal("of_gradients", "check_gradients", "gradients_sound", (site.table, answer), witness)
    vectors = as_matrix(site.value(statement["vectors"]))
    if not vectors or not vectors[0]:
        raise InputError("there is no vector, or it has no entry")
    witness, directions = _factored(site, vectors)
    _prepare_search(statement, site, Directions(directions))
    arguments = site.matrix(statement["vectors"]), answer
    return _goal("of_vectors", "check_vectors", "vectors_sound", arguments, witness)


def export_energy(statement: Statement, site: Site) -> Goal:
    data, rows = site.dataset, statement["rows"]
    data.check_indices(rows)
    witness, features = _system(site)
    directions = Directions(features)
    directions.limit([(data.size, len(rows) + 1)])
    if directions.varies:
        for feature in features:
            matrices.rank([feature, *(features[i] for i in rows)])
    arguments = site.table, syntax.nats(rows), site.term(statement["value"])
    return _goal("is_energy", "check_energy", "energy_sound", arguments, witness)


def _entry_rows(statement: Statement) -> Coq:
    return syntax.listed(syntax.nats(entry["rows"]) for entry in statement["entries"])


def export_plane_energies(statement: Statement, site: Site) -> Goal:
    witness, features = _system(site)
    _prepare_search(statement, site, Directions(_gradients(site, features)))
    values = site.terms([entry["value"] for entry in statement["entries"]])
    arguments = site.table, _entry_rows(statement), values
    return _goal("is_plane_energies", "check_plane_energies", "plane_energies_sound", arguments, witness)


def export_anchor_costs(statement: Statement, site: Site) -> Goal:
    data, entries = site.dataset, statement["entries"]
    if max(comb(data.size, statement["size"]), len(entries)) > MOST_ANCHOR_SETS:
        raise NotCovered(f"it has more than {MOST_ANCHOR_SETS:,} sets of anchors, the limit")
    joint = second_moment([(*x, y) for x, y in zip(data.features, data.labels, strict=True)], site.masses)
    costs = [_cost_witness(site, joint, entry["rows"]) for entry in entries]
    values = syntax.listed(site.extended(entry["value"]) for entry in entries)
    arguments = site.table, syntax.nat(statement["size"]), _entry_rows(statement), values
    witness = syntax.tupled(fit_witness(site), syntax.listed(costs))
    return _goal("is_anchor_costs", "check_anchor_costs", "anchor_costs_sound", arguments, witness)


def _cost_witness(site: Site, joint: Matrix, rows: list[int]) -> Coq:
    """The best point that fits the rows, with its multipliers; or a combination that shows there is none.

    `joint` is the second moment of the rows with their labels, for the masses as written.
    """
    data = site.dataset
    data.check_indices(rows)
    if not rows:
        raise InputError("an entry has no rows")
    features, labels = [data.features[i] for i in rows], [data.labels[i] for i in rows]
    columns = matrices.transpose(features)
    stationary = [(*moment[:-1], *column) for moment, column in zip(joint[:-1], columns, strict=True)]
    fitting = [(*x, *[ZERO] * len(rows)) for x in features]
    if solution := matrices.solve([*stationary, *fitting], [*joint[-1][:-1], *labels]):
        point, multipliers = solution[: data.dim], solution[data.dim :]
        return syntax.tupled(_over_one_denominator(site, point), _over_one_denominator(site, multipliers))
    combination = matrices.solve([*columns, labels], [*[ZERO] * data.dim, ONE]) or ()
    return syntax.tupled(syntax.listed([]), site.vector(numbers.cleared(combination)))


def _over_one_denominator(site: Site, v: Vector) -> Coq:
    """A vector as Coq text.

    Coq does not reduce fractions, so their sums stay short only if they share the denominator.
    """
    factor = numbers.clearing_factor(v)
    return syntax.listed(syntax.infix(site.scalar(x * factor), "/", site.scalar(factor)) for x in v)
