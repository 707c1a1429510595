"""The kinds of statement: for each its rule, its keys, and the sentence that says what it states."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

from certrules import shapes
from certrules.cases import CaseState, zero
from certrules.refusals import Json, Refused, place
from certrules.shapes import Record, Shape, Surroundings, index, list_of, one_of, pair_of, positive, text
from certrules.statements import arithmetic, dataset, optimum, vectors
from certrules.values import Computed, Value, as_value
from certrules.words import agree

SELECTION = Record({"rows": shapes.rows, "weights": shapes.scalars})
LIMIT = Record({"anchors": shapes.rows, "rows": shapes.rows, "coefficients": shapes.scalars})
REFUTATION = Record({"flat": shapes.rows, "anchors": shapes.rows, "tree": index})
NODE = pair_of(index, list_of(pair_of(index, index)))
LOWER = Record(
    {"directions": list_of(shapes.scalars), "nodes": list_of(NODE), "refutations": list_of(REFUTATION)}
)


def upper(item: Json, around: Surroundings) -> Json:
    if item is None:
        return None
    return (LIMIT if type(item) is dict and "anchors" in item else SELECTION)(item, around)


# A key has the same shape in every kind.
KEYS: Mapping[str, Shape] = {
    "name": text,
    "kind": text,
    "value": shapes.value,
    "entries": list_of(Record({"rows": shapes.rows, "value": shapes.expression})),
    "rows": shapes.rows,
    "weights": shapes.scalars,
    "budget": positive,
    "size": positive,
    "vectors": text,
    "expression": shapes.expression,
    "zero": zero,
    "d": shapes.whole_number(1, 41),
    "s": positive,
    "k": index,
    "parts": list_of(positive),
    "point": shapes.scalars,
    "mixture": list_of(Record({"rows": list_of(index), "value": shapes.scalar})),
    "goal": one_of("max", "min"),
    "variables": list_of(text),
    "objective": text,
    "constraints": list_of(pair_of(text, text)),
    "multipliers": shapes.scalars,
    "full_rank": shapes.truth,
    "upper": upper,
    "lower": LOWER,
}


class Kind(NamedTuple):
    """The rule is called with what it is `on`, and with the further `keys` by name. It returns the value."""

    rule: Callable[..., Computed]
    on: Literal["data", "vectors", "case", "nothing"]
    keys: str
    sentence: str
    keys_since_version_2: str = ""

    def shape(self) -> Record:
        keys = ["name", "kind", *self.keys.split()]
        keys += ["vectors?"] if self.on == "vectors" else []
        keys += [] if "entries" in keys else ["value"]
        first, later = (
            {k: KEYS[k.rstrip("?")] for k in ks} for ks in (keys, self.keys_since_version_2.split())
        )
        return Record(first, since_version_2=later)


WEIGHTED = "rows {rows}, weighted {weights},"
KINDS = {
    "rank": Kind(dataset.rank, "data", "", "the rank of the features of rows {rows} is", "rows?"),
    "minimizer": Kind(dataset.minimizer, "data", "", "the minimiser of least norm is"),
    "residuals": Kind(dataset.residuals, "data", "", "the residuals at the minimiser are"),
    "loss": Kind(dataset.loss, "data", "", "the least mean loss is"),
    "moment": Kind(dataset.moment, "data", "rows? weights?", f"the moment matrix of {WEIGHTED} is"),
    "output": Kind(dataset.output, "data", "rows weights", f"{WEIGHTED} have the output"),
    "ratio": Kind(dataset.ratio, "data", "rows weights budget", f"{WEIGHTED} have the ratio"),
    "held-out": Kind(dataset.held_out, "data", "", "the residuals and ratios with each row held out are"),
    "energy": Kind(dataset.energy, "data", "rows", "the energy of the flat of rows {rows} is"),
    "plane-energies": Kind(
        dataset.plane_energies, "data", "entries", "all planes of positive circuits, with their energies, are"
    ),
    "anchor-costs": Kind(
        dataset.anchor_costs,
        "data",
        "size entries",
        "all sets of {size} row(s), with their anchor costs, are",
    ),
    "circuits": Kind(vectors.circuits, "vectors", "", "all positive circuits are"),
    "spanning-sets": Kind(vectors.spanning_sets, "vectors", "", "all smallest positively spanning sets are"),
    "generated": Kind(vectors.generated, "vectors", "", "all strictly generated vectors are"),
    "extreme": Kind(vectors.extreme, "vectors", "", "all extreme vectors are"),
    "independent": Kind(vectors.independent, "vectors", "size", "all independent sets of size {size} are"),
    "incidence": Kind(
        vectors.incidence, "vectors", "", "the numbers of flats of positive circuits through each vector are"
    ),
    "overlaps": Kind(
        vectors.overlaps, "vectors", "", "the ranks of all pairs of overlapping positive circuits are"
    ),
    "cover": Kind(
        vectors.cover,
        "vectors",
        "",
        "the least number and dimension of covering flats of positive circuits are",
    ),
    "formula": Kind(arithmetic.formula, "nothing", "expression", "{expression} equals"),
    "root": Kind(
        arithmetic.root,
        "case",
        "expression value",
        "the only zero of {expression} in the interval is",
        "zero?",
    ),
    "harmonic": Kind(
        arithmetic.harmonic,
        "nothing",
        "d s",
        "the least sum of 1/r over partitions of {d} into {s} part(s) is",
    ),
    "gamma": Kind(arithmetic.gamma, "nothing", "d k", "Gamma({d}, {k}) is"),
    "phi": Kind(arithmetic.phi, "nothing", "parts k", "Phi({parts}, {k}) is"),
    "phi-max": Kind(
        arithmetic.phi_max, "nothing", "d k", "the largest Phi(r, {k}) over partitions r of {d} is"
    ),
    "allocation": Kind(
        arithmetic.allocation,
        "nothing",
        "parts k point mixture",
        "the best allocation to {parts} less {k} part(s) is",
    ),
    "linear-program": Kind(
        arithmetic.linear_program,
        "case",
        "goal variables objective constraints point multipliers",
        "{goal} {objective} on {variables} >= 0, {constraints} is",
    ),
    "optimum": Kind(
        optimum.optimum,
        "data",
        "budget full_rank upper lower value",
        "the least ratio over {selections} of <= {budget} rows is",
    ),
    "lower-bound": Kind(
        optimum.lower_bound,
        "data",
        "budget full_rank lower value",
        "{selections} of <= {budget} rows have a ratio of at least",
    ),
}
SHAPES = {name: kind.shape() for name, kind in KINDS.items()}


def statement(case: CaseState, item: Json) -> tuple[dict[str, Any], Value]:
    """The value that the kind's rule finds is the one that the file states. The name is then bound to it.

    Returns the keys as they were read, and that value.
    """
    with place("kind"):
        kind = KINDS[one_of(*KINDS)(item.get("kind"), case.around)]
    subject: list[object] = [case.data] if kind.on == "data" else [case] if kind.on == "case" else []
    keys = SHAPES[item["kind"]](item, case.around)
    if kind.on == "vectors":
        subject = [case.vectors(keys.get("vectors"))]
    wanted = f"{kind.keys} {kind.keys_since_version_2}".replace("?", "").split()
    found = as_value(kind.rule(*subject, **{k: keys[k] for k in wanted if k in keys and k != "entries"}))

    if "entries" in keys:
        agree(found, as_value((entry["rows"], entry["value"]) for entry in keys["entries"]))
        case.names.bind(keys["name"], [entry["value"] for entry in keys["entries"]])
    else:
        agree(found, keys["value"])
        case.names.bind_lazily(keys["name"], lambda: meaning(keys, found))
    return keys, found


def meaning(keys: dict[str, Any], found: Value) -> Value:
    """A lower bound has none, or it could pass for the infimum."""
    if keys["kind"] == "lower-bound":
        raise Refused(f"{keys['name']} names a lower bound, which is not a value")
    return found
