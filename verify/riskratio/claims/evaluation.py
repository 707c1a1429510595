"""A case on one piece of its parameter's interval: its names, computed as they are needed, and its claims."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, count, product
from typing import Any, Literal, TypeAlias

from riskratio.claims.cases import Case, WrittenClaim
from riskratio.claims.data import build_dataset, layout, layout_names
from riskratio.claims.definitions import Definition
from riskratio.claims.evidence import Context, as_value
from riskratio.claims.kinds import KINDS
from riskratio.claims.needs import Needs
from riskratio.claims.relations import holds
from riskratio.claims.schema import unknown
from riskratio.claims.statements import statement_json
from riskratio.errors import InputError, LimitError, RiskRatioError, located
from riskratio.exact.expressions.interpreter import evaluate, names_in, no_names
from riskratio.exact.expressions.pieces import Piece, Piecewise, by_pieces
from riskratio.exact.expressions.symbols import symbol
from riskratio.exact.expressions.syntax import rename
from riskratio.exact.expressions.values import Value
from riskratio.exact.numbers.rational_functions import SignChange
from riskratio.exact.numbers.scalars import ONE, Scalar
from riskratio.exact.numbers.text import show
from riskratio.exact.numbers.work import metered, unmetered
from riskratio.regression.dataset import ExactDataset

# A long chain of names, each defined by a later one, would exhaust Python's stack.
MAX_CHAIN = 50

Status: TypeAlias = Literal["holds", "false", "undecided"]
# The keys of a statement that are computed, and are no answers.
_QUESTIONS = ("budget", "size", "d", "s", "k", "parts", "expression")
_COLUMNS = ("x", "y", "mass")


@dataclass(frozen=True)
class Comparison:
    """A claim on one piece. `expected` is the value of the printed expression.

    `quantity` has the statement's name for "value". `reason` says why the claim is undecided. It speaks of
    this piece, unless it is `about_whole_interval`.
    """

    quantity: str
    status: Status
    computed: Value | None
    expected: Value | None
    needs: Needs
    reason: str = ""
    about_whole_interval: bool = False


class _NoValueError(RiskRatioError):
    """The file is well formed, but the mathematics gives no value, or no sign: its claims are undecided."""

    about_whole_interval = False


@contextmanager
def _computing() -> Iterator[None]:
    try:
        yield
    except (LimitError, SignChange):
        raise
    except InputError as error:
        raise _NoValueError(str(error)) from None


class Evaluation:
    """The values of a case on one piece.

    `statements` grows as names are computed, so each stands after those that it uses. `piece` is by default
    the whole interval. `numbers` may stand in for the symbols. `known` has the values on the whole interval
    that were found for other pieces of the case.
    """

    def __init__(
        self,
        case: Case,
        piece: Piece | None = None,
        numbers: Mapping[str, Scalar] | None = None,
        known: dict[str, Piecewise[Value]] | None = None,
    ) -> None:
        self.case = case
        self.piece = piece or (Piece(case.parameter) if case.parameter else None)
        self.statements: dict[str, dict[str, Any]] = {}
        self.definitions: dict[str, tuple[str, Definition]] = {}  # of the statements, with their places
        self.needs: dict[str, Needs] = {}
        self.data: ExactDataset | None = None
        self._values: dict[str, Value] = {
            name: numbers[name] if numbers else symbol(name) for name in case.symbols
        }
        if self.piece:
            self._values[self.piece.parameter.name] = self.piece.variable()
        self._known = {} if known is None else known
        self._pending: list[str] = []
        self._unnamed: dict[str, str] = {}
        # Kept apart, or a name that the file never defines could pick up an earlier claim's result.
        self._unnamed_values: dict[str, Value] = {}
        self._fresh: dict[str, Iterator[str]] = {}
        self._taken = {*self._values, *case.names, *case.variables}
        self._layout = layout_names(case.data or {})
        self._context = Context(self.dataset, self._lookup, None, self.piece, self._everywhere)

    @contextmanager
    def _working_on(self, name: str) -> Iterator[None]:
        if name in self._pending:
            cycle = " -> ".join([*self._pending[self._pending.index(name) :], name])
            raise InputError(f"it is defined by itself: {cycle}")
        if len(self._pending) > MAX_CHAIN:
            raise LimitError(f"names are defined by each other more than {MAX_CHAIN} deep, the limit")
        self._pending.append(name)
        try:
            yield
        finally:
            self._pending.pop()

    def _is_cut(self, piece: Piece) -> bool:
        return self.case.parameter is not None and piece != Piece(self.case.parameter)

    def dataset(self) -> ExactDataset:
        if self.case.data is None:
            raise InputError("it needs data, and this case has none")
        if self.data is None:
            where = f", where {self.piece}" if self.piece and self._is_cut(self.piece) else ""
            with located(self.case.data_place + where), self._working_on("the data"):
                try:
                    self.data = build_dataset(self.case.data, self._lookup)
                except _NoValueError as error:
                    raise InputError(str(error)) from None
        return self.data

    def _lookup(self, name: str) -> Value:
        if name not in self._values:
            if self.case.data is not None and name in _COLUMNS:
                data = self.dataset()
                columns = {"x": data.features, "y": data.labels, "mass": data.masses or (ONE,) * data.size}
                self._values[name] = as_value(list(columns[name]))
            elif self.case.data is not None and name in self._layout:
                self.dataset()
                text = show(layout(self.case.data, name, self._lookup))
                self._define(name, Definition("formula", {"expression": text}), self.case.data_place)
            elif name in self.case.names:
                place, definition = self.case.names[name]
                with located(place), self._working_on(name):
                    self._define(name, definition, place)
            elif name == "pi":
                return no_names(name)
            else:
                raise unknown("name", name, [*self._values, *self.case.names])
        return self._values[name]

    def _needs(self, names: list[str], *, data: bool = False) -> Needs:
        uses_columns = self.case.data is not None and any(name in _COLUMNS for name in names)
        return Needs(names=set(names), data=data or uses_columns)

    def _define(self, name: str, definition: Definition, place: str) -> None:
        # Whatever is wrong with the file surfaces here, before the computation.
        used = list(definition.names())
        for each in used:
            self._lookup(each)
        if definition.needs_data:
            self.dataset()
        needs = self._needs(used, data=definition.needs_data)
        arguments = definition.arguments(self._context)
        context = replace(self._context, observer=needs.observe)
        try:
            # A name may be met inside an expression, but a search is not that expression's work.
            with _computing(), unmetered():
                evidence = KINDS[definition.kind].compute(context, **arguments)
        except _NoValueError as error:
            error.about_whole_interval = definition.kind == "root"
            raise
        self.definitions[name] = place, definition
        needs.version = max(needs.version, evidence.version)
        self._values[name], self.needs[name] = as_value(evidence.result), needs
        self.statements[name] = statement_json(name, definition.kind, arguments, evidence)

    def _everywhere(self, text: str) -> Piecewise[Value]:
        def on(piece: Piece) -> Value:
            evaluation = self if piece == self.piece else Evaluation(self.case, piece, known=self._known)
            try:
                with _computing():
                    return evaluate(text, evaluation._lookup)
            except _NoValueError as error:
                if error.about_whole_interval or not self._is_cut(piece):
                    raise
                raise _NoValueError(f"where {piece}: {error}") from None

        if text not in self._known and self.case.parameter:
            self._known[text] = by_pieces(self.case.parameter, on)
        return self._known[text]

    def _name_of(self, definition: Definition) -> str:
        """Claims with the same kind and arguments share one statement. It has one name on all pieces."""
        key = repr(definition)
        if key not in self._unnamed:
            stem = definition.kind.replace("-", "_")
            names = self._fresh.setdefault(stem, chain([stem], (f"{stem}_no{i}" for i in count(2))))
            self._unnamed[key] = next(name for name in names if name not in self._taken)
        return self._unnamed[key]

    def _evaluate(self, text: str, needs: Needs) -> Value:
        def lookup(name: str) -> Value:
            return self._unnamed_values[name] if name in self._unnamed_values else self._lookup(name)

        for name in names_in(text):
            lookup(name)
        with _computing():
            return evaluate(text, lookup, needs.observe)

    def compare(self, claim: WrittenClaim) -> Comparison:
        name = self._name_of(claim.definition) if claim.definition else "value"
        quantity, computed, expected = rename(claim.quantity, "value", name), None, None
        needs = self._needs(names_in(quantity) + names_in(claim.printed))
        with located(claim.place):
            if not names_in(claim.printed):
                with located("printed"):
                    expected = evaluate(claim.printed, observer=needs.observe)
            try:
                if claim.definition and name not in self._unnamed_values:
                    self._define(name, claim.definition, claim.place)
                    self._unnamed_values[name] = self._values.pop(name)
                computed = self._evaluate(quantity, needs)
                expected = self._evaluate(claim.printed, needs) if expected is None else expected
                needs.observe(claim.relation, (computed, expected), ())
                with _computing(), metered():
                    is_true = holds(computed, claim.relation, expected, claim.printed)
            except _NoValueError as error:
                whole = error.about_whole_interval
                return Comparison(quantity, "undecided", computed, expected, needs, str(error), whole)
        return Comparison(quantity, "holds" if is_true else "false", computed, expected, needs)


def ask_the_same(evaluations: Sequence[Evaluation]) -> None:
    """Refuse statements that differ between the pieces.

    All pieces must ask the same questions, so a key such as `budget` cannot change between them.
    """
    for name, (place, definition) in evaluations[0].definitions.items():
        same = [(each.piece, each.statements[name]) for each in evaluations if name in each.statements]
        if definition.kind == "ratio" and "budget" not in definition.written:
            # This budget is only our count of the rows, which may change.
            budget = max(statement["budget"] for _, statement in same)
            for _, statement in same:
                statement["budget"] = budget
        (first_piece, first), *others = same
        for key, (piece, statement) in product(_QUESTIONS, others):
            if statement.get(key) != first.get(key):
                raise InputError(
                    f"{place}: {key}: it must be the same on the whole interval, but it is {first[key]} "
                    f"where {first_piece}, and {statement[key]} where {piece}; write a case for each"
                )
