"""One case of an instance: its names, computed as they are needed, and the verdict on each claim."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

from riskratio.claims.data import build_dataset, layout, layout_names
from riskratio.claims.definitions import Definition
from riskratio.claims.evidence import Context, as_value
from riskratio.claims.relations import holds
from riskratio.claims.schema import unknown
from riskratio.claims.statements import KINDS, statement_json
from riskratio.errors import InputError, LimitError, RiskRatioError, located
from riskratio.exact.functions import Parameter
from riskratio.exact.grammar import evaluate, names_in
from riskratio.exact.scalars import ONE
from riskratio.exact.symbols import symbol
from riskratio.exact.syntax import rename
from riskratio.exact.text import show
from riskratio.exact.values import Value
from riskratio.regression.dataset import Dataset

# A long chain of names, each defined by a later one, would exhaust Python's stack.
MAX_CHAIN = 50


@dataclass(frozen=True)
class Claim:
    """`quantity` calls the result of `definition` "value". `place` is where the claim is in its file."""

    id: str
    where: str
    lines: tuple[int, ...]
    definition: Definition | None
    quantity: str
    relation: str
    printed: str
    place: str


@dataclass(frozen=True)
class Case:
    """Each name has its place in the file, and its definition."""

    label: str
    scope: str
    parameter: Parameter | None
    symbols: tuple[str, ...]
    names: dict[str, tuple[str, Definition]]
    data: dict[str, Any] | None
    data_place: str
    claims: tuple[Claim, ...]

    @property
    def variables(self) -> set[str]:
        """Those of its linear programs, which no statement may be named after."""
        definitions = [*(d for _, d in self.names.values()), *(c.definition for c in self.claims)]
        return {name for definition in definitions if definition for name in definition.variables}


@dataclass(frozen=True)
class Verdict:
    """`expected` is the value of the printed expression. `reason` says why there is no comparison."""

    claim: Claim
    scope: str
    quantity: str
    holds: bool
    computed: Value | None
    expected: Value | None
    reason: str = ""


class _NoValueError(RiskRatioError):
    """The file is well formed, but the mathematics gives no value: its claims fail."""


@contextmanager
def _computing() -> Iterator[None]:
    try:
        yield
    except LimitError:
        raise
    except InputError as error:
        raise _NoValueError(str(error)) from None


class Evaluation:
    """`statements` grows as names are computed, so each stands after those that it uses."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.statements: list[dict[str, Any]] = []
        self.data: Dataset | None = None
        self._values: dict[str, Value] = {name: symbol(name) for name in case.symbols}
        if case.parameter:
            self._values[case.parameter.name] = case.parameter.variable()
        self._pending: list[str] = []
        self._unnamed: dict[str, str] = {}
        # Kept apart, or a name that the file never defines could pick up an earlier claim's result.
        self._unnamed_values: dict[str, Value] = {}
        self._fresh: dict[str, Iterator[str]] = {}
        self._taken = {*self._values, *case.names, *case.variables}
        self._layout = layout_names(case.data or {})
        self._context = Context(self.dataset, self._values.__getitem__)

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

    def dataset(self) -> Dataset:
        if self.case.data is None:
            raise InputError("it needs data, and this case has none")
        if self.data is None:
            with located(self.case.data_place), self._working_on("the data"):
                try:
                    self.data = build_dataset(self.case.data, self._lookup)
                except _NoValueError as error:
                    raise InputError(str(error)) from None
        return self.data

    def _lookup(self, name: str) -> Value:
        if name not in self._values:
            if self.case.data is not None and name in ("x", "y", "mass"):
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
            else:
                raise unknown("name", name, [*self._values, *self.case.names])
        return self._values[name]

    def _define(self, name: str, definition: Definition) -> None:
        # Whatever is wrong with the file surfaces here, before the computation.
        for used in definition.names():
            self._lookup(used)
        if definition.needs_data:
            self.dataset()
        arguments = definition.arguments(self._context)
        with _computing():
            evidence = KINDS[definition.kind](self._context, **arguments)
        self._values[name] = as_value(evidence.result)
        self.statements.append(statement_json(name, definition.kind, arguments, evidence))

    def _name_of(self, definition: Definition) -> str:
        """Claims with the same kind and arguments share one statement."""
        key = repr(definition)
        if key not in self._unnamed:
            stem = definition.kind.replace("-", "_")
            names = self._fresh.setdefault(stem, chain([stem], (f"{stem}_no{i}" for i in count(2))))
            name = next(name for name in names if name not in self._taken)
            self._define(name, definition)
            self._unnamed[key], self._unnamed_values[name] = name, self._values.pop(name)
        return self._unnamed[key]

    def _evaluate(self, text: str) -> Value:
        def lookup(name: str) -> Value:
            return self._unnamed_values[name] if name in self._unnamed_values else self._lookup(name)

        for name in names_in(text):
            lookup(name)
        with _computing():
            return evaluate(text, lookup)

    def judge(self, claim: Claim) -> Verdict:
        quantity, computed, expected = claim.quantity, None, None
        with located(claim.place):
            if not names_in(claim.printed):
                with located("printed"):
                    expected = evaluate(claim.printed)
            try:
                if claim.definition:
                    quantity = rename(quantity, "value", self._name_of(claim.definition))
                computed = self._evaluate(quantity)
                expected = self._evaluate(claim.printed)
                with _computing():
                    verdict = holds(computed, claim.relation, expected, claim.printed)
            except _NoValueError as error:
                return Verdict(claim, self.case.scope, quantity, False, computed, expected, str(error))
        return Verdict(claim, self.case.scope, quantity, verdict, computed, expected)
