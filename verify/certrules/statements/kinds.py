"""The kinds of statement: for each its rule and its keys, and how a statement is read and checked."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from certrules import shapes
from certrules.cases import CaseState, zero
from certrules.records import Entry, Limit, Lower, Node, Refutation, Selection, Statement
from certrules.refusals import Json, JsonObject, Refused, need, place
from certrules.shapes import Keys, Layout, Surroundings, index, list_of, one_of, pair_of, positive, text
from certrules.statements import arithmetic, dataset, optimum, vectors
from certrules.values import Computed, Value, agree, as_value

SELECTION = Layout("rows weights")
LIMIT = Layout("anchors rows coefficients")
LOWER = Layout("directions nodes refutations")
REFUTATION = Layout("flat anchors tree")
ENTRY = Layout("rows value")
LARGEST_D = 40


def upper(item: Json, around: Surroundings) -> Selection | Limit | None:
    if item is None:
        return None
    if "anchors" in shapes.any_object(item, around):
        keys = LIMIT(item, around)
        anchors, rows = keys.read("anchors", shapes.rows), keys.read("rows", shapes.rows)
        return Limit(anchors, rows, keys.read("coefficients", shapes.scalars))
    keys = SELECTION(item, around)
    return Selection(keys.read("rows", shapes.rows), keys.read("weights", shapes.scalars))


CHILDREN = list_of(pair_of(index))


def node(item: Json, around: Surroundings) -> Node:
    direction, children = shapes.pair(item, around)
    return Node(index(direction, around), CHILDREN(children, around))


def refutation(item: Json, around: Surroundings) -> Refutation:
    keys = REFUTATION(item, around)
    flat, anchors = keys.read("flat", shapes.rows), keys.read("anchors", shapes.rows)
    return Refutation(flat, anchors, keys.read("tree", index))


def lower(item: Json, around: Surroundings) -> Lower:
    keys = LOWER(item, around)
    return Lower(
        keys.read("directions", list_of(shapes.scalars)),
        keys.read("nodes", list_of(node)),
        keys.read("refutations", list_of(refutation)),
    )


def entry(item: Json, around: Surroundings) -> Entry:
    keys = ENTRY(item, around)
    return Entry(keys.read("rows", shapes.rows), keys.read("value", shapes.expression).value)


def weighted_parts(item: Json, around: Surroundings) -> Entry:
    """An entry of a mixture, whose `rows` count parts."""
    keys = ENTRY(item, around)
    return Entry(tuple(keys.read("rows", list_of(index))), keys.read("value", shapes.scalar))


def stated(keys: Keys) -> Statement:
    """What the file states, before any rule has checked it. A key has the same shape in every kind."""
    entries = keys.optional("entries", list_of(entry))
    return Statement(
        name=keys.read("name", text),
        kind=keys.read("kind", text),
        entries=entries,
        rows=keys.optional("rows", shapes.rows),
        weights=keys.optional("weights", shapes.scalars),
        budget=keys.optional("budget", positive),
        size=keys.optional("size", positive),
        vectors=keys.optional("vectors", shapes.expression),
        expression=keys.optional("expression", shapes.expression),
        zero=keys.optional("zero", zero),
        d=keys.optional("d", shapes.whole_number(1, LARGEST_D + 1)),
        s=keys.optional("s", positive),
        parts=keys.optional("parts", list_of(positive)),
        k=keys.optional("k", index),
        goal=keys.optional("goal", one_of("max", "min")),
        variables=keys.optional("variables", shapes.texts),
        objective=keys.optional("objective", text),
        constraints=keys.optional("constraints", list_of(pair_of(text))),
        point=keys.optional("point", shapes.scalars),
        mixture=keys.optional("mixture", list_of(weighted_parts)),
        multipliers=keys.optional("multipliers", shapes.scalars),
        full_rank=keys.optional("full_rank", shapes.truth),
        upper=keys.optional("upper", upper),
        lower=keys.optional("lower", lower),
        value=keys.read("value", shapes.value) if entries is None else [each.value for each in entries],
    )


class Kind(NamedTuple):
    """The rule is called with what it is `on`, and with the further `keys` by name. It returns the value."""

    rule: Callable[..., Computed]
    on: Literal["data", "vectors", "case", "nothing"]
    keys: str = ""
    keys_since_version_2: str = ""

    def layout(self) -> Layout:
        keys = ["name", "kind", *self.keys.split()]
        if self.on == "vectors":
            keys.append("vectors?")
        if "entries" not in keys:
            keys.append("value")
        return Layout(" ".join(keys), self.keys_since_version_2)

    def find(self, case: CaseState, given: Statement) -> Value:
        """Apply the rule. It does not see the `entries`, which it must find itself."""
        names = f"{self.keys} {self.keys_since_version_2}".replace("?", "").split()
        arguments = {name: getattr(given, name) for name in names if name != "entries"}
        match self.on:
            case "data":
                return as_value(self.rule(case.data, **arguments))
            case "vectors":
                return as_value(self.rule(case.vectors(given.vectors), **arguments))
            case "case":
                return as_value(self.rule(case, **arguments))
        return as_value(self.rule(**arguments))


KINDS = {
    "rank": Kind(dataset.rank, "data", keys_since_version_2="rows?"),
    "minimizer": Kind(dataset.minimizer, "data"),
    "residuals": Kind(dataset.residuals, "data"),
    "loss": Kind(dataset.loss, "data"),
    "moment": Kind(dataset.moment, "data", "rows? weights?"),
    "output": Kind(dataset.output, "data", "rows weights"),
    "ratio": Kind(dataset.ratio, "data", "rows weights budget"),
    "held-out": Kind(dataset.held_out, "data"),
    "energy": Kind(dataset.energy, "data", "rows"),
    "plane-energies": Kind(dataset.plane_energies, "data", "entries"),
    "anchor-costs": Kind(dataset.anchor_costs, "data", "size entries"),
    "circuits": Kind(vectors.circuits, "vectors"),
    "spanning-sets": Kind(vectors.spanning_sets, "vectors"),
    "generated": Kind(vectors.generated, "vectors"),
    "extreme": Kind(vectors.extreme, "vectors"),
    "independent": Kind(vectors.independent, "vectors", "size"),
    "incidence": Kind(vectors.incidence, "vectors"),
    "overlaps": Kind(vectors.overlaps, "vectors"),
    "cover": Kind(vectors.cover, "vectors"),
    "formula": Kind(arithmetic.formula, "nothing", "expression"),
    "root": Kind(arithmetic.root, "case", "expression value", "zero?"),
    "harmonic": Kind(arithmetic.harmonic, "nothing", "d s"),
    "gamma": Kind(arithmetic.gamma, "nothing", "d k"),
    "phi": Kind(arithmetic.phi, "nothing", "parts k"),
    "phi-max": Kind(arithmetic.phi_max, "nothing", "d k"),
    "allocation": Kind(arithmetic.allocation, "nothing", "parts k point mixture"),
    "linear-program": Kind(
        arithmetic.linear_program, "case", "goal variables objective constraints point multipliers"
    ),
    "optimum": Kind(optimum.optimum, "data", "budget full_rank upper lower value"),
    "lower-bound": Kind(optimum.lower_bound, "data", "budget full_rank lower value"),
}
LAYOUTS = {name: kind.layout() for name, kind in KINDS.items()}
KIND = one_of(*KINDS)


def statement(case: CaseState, item: JsonObject) -> Statement:
    """The value that the kind's rule finds is the one that the file states. The name is then bound to it."""
    with place("kind"):
        name = KIND(item.get("kind"), case.around)
    kind = KINDS[name]
    need(kind.on != "data" or case.found_data, "the case has no data")
    given = stated(LAYOUTS[name](item, case.around))
    agree(kind.find(case, given), given.value if given.entries is None else as_value(given.entries))
    case.names.bind_lazily(given.name, lambda: meaning(given))
    return given


def meaning(proved: Statement) -> Value:
    """What the name of a statement stands for. A lower bound's has no meaning, or it could pass for more."""
    if proved.kind == "lower-bound":
        raise Refused(f"{proved.name} names a lower bound, which is not a value")
    return proved.value
