"""A case on one piece of its parameter's interval: its names, computed as they are needed, and its claims."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, count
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
from riskratio.exact.functions import SignChange
from riskratio.exact.grammar import evaluate, names_in, no_names
from riskratio.exact.pieces import Piece, Piecewise, by_pieces
from riskratio.exact.scalars import ONE, Scalar
from riskratio.exact.symbols import symbol
from riskratio.exact.syntax import rename
from riskratio.exact.text import show
from riskratio.exact.values import Value
from riskratio.exact.work import metered, unmetered
from riskratio.regression.dataset import ExactDataset

# A long chain of names, each defined by a later one, would exhaust Python's stack.
MAX_CHAIN = 50

Status: TypeAlias = Literal["holds", "false", "undecided"]
_COLUMNS = ("x", "y", "mass")


@dataclass(frozen=True)
class Comparison:
    """A claim on one sheet. `expected` is the value of the printed expression.

    `quantity` has the statement's name for "value". `reason` says why the claim is undecided.
    """

    quantity: str
    status: Status
    computed: Value | None
    expected: Value | None
    needs: Needs
    reason: str = ""


class _NoValueError(RiskRatioError):
    """The file is well formed, but the mathematics gives no value, or no sign: its claims are undecided."""


@contextmanager
def _computing() -> Iterator[None]:
    try:
        yield
    except (LimitError, SignChange):
        raise
    except InputError as error:
        raise _NoValueError(str(error)) from None


class Worksheet:
    """`statements` grows as names are computed, so each stands after those that it uses.

    `piece` is by default the whole interval. `numbers` may stand in for the symbols. `known` has the values
    on the whole interval that other sheets of the case have found.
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

    def dataset(self) -> ExactDataset:
        if self.case.data is None:
            raise InputError("it needs data, and this case has none")
        if self.data is None:
            is_cut = self.piece and self.piece != Piece(self.case.parameter or self.piece.parameter)
            with (
                located(self.case.data_place + f", where {self.piece}" * bool(is_cut)),
                self._working_on("the data"),
            ):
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
                self._define(name, Definition("formula", {"expression": text}))
            elif name in self.case.names:
                place, definition = self.case.names[name]
                with located(place), self._working_on(name):
                    self._define(name, definition)
            elif name == "pi":
                return no_names(name)
            else:
                raise unknown("name", name, [*self._values, *self.case.names])
        return self._values[name]

    def _needs(self, names: list[str], *, data: bool = False) -> Needs:
        uses_columns = self.case.data is not None and any(name in _COLUMNS for name in names)
        return Needs(names=set(names), data=data or uses_columns)

    def _define(self, name: str, definition: Definition) -> None:
        # Whatever is wrong with the file surfaces here, before the computation.
        used = list(definition.names())
        for each in used:
            self._lookup(each)
        if definition.needs_data:
            self.dataset()
        needs = self._needs(used, data=definition.needs_data)
        arguments = definition.arguments(self._context)
        # A name may be met inside an expression, but a search is not that expression's work.
        with _computing(), unmetered():
            evidence = KINDS[definition.kind].compute(
                replace(self._context, observer=needs.observe), **arguments
            )
        needs.version = max(needs.version, evidence.version)
        self._values[name], self.needs[name] = as_value(evidence.result), needs
        self.statements[name] = statement_json(name, definition.kind, arguments, evidence)

    def _everywhere(self, text: str) -> Piecewise[Value]:
        def on(piece: Piece) -> Value:
            sheet = self if piece == self.piece else Worksheet(self.case, piece, known=self._known)
            return evaluate(text, sheet._lookup)

        if text not in self._known and self.case.parameter:
            self._known[text] = by_pieces(self.case.parameter, on)
        return self._known[text]

    def _name_of(self, definition: Definition) -> str:
        """Claims with the same kind and arguments share one statement. It has one name on all sheets."""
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
                    self._define(name, claim.definition)
                    self._unnamed_values[name] = self._values.pop(name)
                computed = self._evaluate(quantity, needs)
                expected = self._evaluate(claim.printed, needs) if expected is None else expected
                needs.observe(claim.relation, (computed, expected), ())
                with _computing(), metered():
                    is_true = holds(computed, claim.relation, expected, claim.printed)
            except _NoValueError as error:
                return Comparison(quantity, "undecided", computed, expected, needs, str(error))
        return Comparison(quantity, "holds" if is_true else "false", computed, expected, needs)
