"""The exporter for `formula`: it unfolds an expression into the facts of proofs/checker/FormulaTerms.v.

Coq does all the arithmetic. Python lays out the lists, and supplies what is not arithmetic, such as a floor
or a largest entry, together with the facts that show it right. Only `cos`, `sin` and the uniqueness of a
`root` have no such facts.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from typing import NamedTuple, TypeAlias

from flint import fmpq

from riskratio.coq.export import syntax
from riskratio.coq.export.parts import OPERATORS, Goal, Part, Site
from riskratio.coq.export.reading import Statement, Written
from riskratio.coq.export.syntax import VAR, Coq, NotCovered
from riskratio.errors import InputError
from riskratio.exact.expressions import syntax as trees
from riskratio.exact.expressions.operations import FUNCTIONS, arithmetic
from riskratio.exact.expressions.symbols import symbols_in
from riskratio.exact.expressions.values import Value, as_integer, as_scalar
from riskratio.exact.numbers.scalars import INF, ONE, ZERO, Extended, Infinity, Scalar

# A determinant is written out in full.
MOST_ORDER = 6
_MOST_CHARACTERS = 200_000
_FILES = ("FormulaTerms", "Formulas")


class _Number(NamedTuple):
    term: Coq
    value: Extended


_Unfolded: TypeAlias = "_Number | list[_Unfolded]"


def export_formula(statement: Statement, site: Site) -> Goal:
    part = site.part
    # This refuses what is not well formed, so that the unfolding need not.
    part.whole.value([statement["expression"], statement["value"]])
    unfolder = _Unfolder(part)
    for a, b in _paired(unfolder.written(statement["expression"]), unfolder.written(statement["value"])):
        if isinstance(a.value, Infinity) != isinstance(b.value, Infinity):
            raise InputError("only one of the expression and its value is infinite")
        if not isinstance(a.value, Infinity):
            unfolder.facts["Equal", a.term, b.term] = None
    if not unfolder.in_symbols:
        facts = syntax.listed(syntax.call(*fact) for fact in unfolder.facts)
        return Goal("are_facts", "check_facts", "facts_sound", (facts,), syntax.UNIT, _FILES)
    # An identity speaks only of values at which no divisor is 0.
    needed = [fact for fact in unfolder.facts if fact not in unfolder.divisors]
    if any(relation != "Equal" or "Sqrt" in a + b or VAR in a + b for relation, a, b in needed):
        raise NotCovered("it joins symbols with a comparison or an irrational number")
    pairs = Coq(f"{syntax.listed(syntax.tupled(a, b) for _, a, b in needed)}%symbolic")
    return Goal("are_identities", "check_identities", "identities_sound", (pairs,), syntax.UNIT, _FILES)


def _paired(a: _Unfolded, b: _Unfolded) -> Iterator[tuple[_Number, _Number]]:
    if isinstance(a, _Number) and isinstance(b, _Number):
        yield a, b
    elif isinstance(a, list) and isinstance(b, list) and len(a) == len(b):
        for pair in zip(a, b, strict=True):
            yield from _paired(*pair)
    else:
        raise InputError("the expression and its value differ in shape")


def _value(x: _Unfolded) -> Value:
    return x.value if isinstance(x, _Number) else tuple(map(_value, x))


def _entries(x: _Unfolded) -> list[_Unfolded]:
    if isinstance(x, _Number):
        raise InputError("expected a list")
    return x


def _number(x: _Unfolded) -> _Number:
    if not isinstance(x, _Number):
        raise InputError("expected a number")
    return x


def _each(function: Callable[[_Number], _Unfolded], x: _Unfolded) -> _Unfolded:
    return function(x) if isinstance(x, _Number) else [_each(function, entry) for entry in x]


class _Unfolder:
    def __init__(self, part: Part) -> None:
        self.part = part
        # A set that keeps its order.
        self.facts: dict[tuple[str, Coq, Coq], None] = {}
        self.divisors: set[tuple[str, Coq, Coq]] = set()
        self.in_symbols = False

    def require(self, relation: str, a: _Number, b: _Number) -> None:
        is_plain = a.term == b.term and relation in ("Equal", "AtMost")
        if not (is_plain or isinstance(a.value, Infinity) or isinstance(b.value, Infinity)):
            self.facts[relation, a.term, b.term] = None

    def known(self, value: Value) -> _Unfolded:
        if isinstance(value, tuple):
            return list(map(self.known, value))
        return _Number(syntax.NONE if isinstance(value, Infinity) else self.part.scalar(value), value)

    def constant(self, value: Scalar) -> _Number:
        return _number(self.known(value))

    def integer(self, x: _Number) -> int:
        self.require("Equal", x, self.constant(as_scalar(x.value)))
        return as_integer(x.value)

    def written(self, written: Written) -> _Unfolded:
        if isinstance(written, list):
            return list(map(self.written, written))
        return self.unfold(trees.parse(written)) if isinstance(written, str) else self.known(fmpq(written))

    def unfold(self, tree: trees.Syntax) -> _Unfolded:
        match tree:
            case trees.Numeral(_, number):
                return self.known(number)
            case trees.Name(name):
                return self.named(name)
            case trees.Bracketed(inner) | trees.Signed("+", inner):
                return self.unfold(inner)
            case trees.Signed(_, inner):
                return _each(_negated, self.unfold(inner))
            case trees.Listed(entries):
                return list(map(self.unfold, entries))
            case trees.Power(base, exponent):
                return self.operate("^", self.unfold(base), self.unfold(exponent))
            case trees.Chain(first, rest):
                return reduce(
                    lambda x, step: self.operate(step[0], x, self.unfold(step[1])), rest, self.unfold(first)
                )
            case trees.Indexed(base, positions):
                return reduce(self.indexed, map(self.unfold, positions), self.unfold(base))
            case trees.Call("cos" | "sin", _):
                return self.known(self.part.whole.value_of_tree(tree))
            case trees.Call(function, arguments):
                return self.called(function, list(map(self.unfold, arguments)))

    def named(self, name: str) -> _Unfolded:
        part = self.part
        if name == "inf":
            return self.known(INF)
        if name == part.variable:
            return _Number(VAR, as_scalar(part.whole.lookup(name)))
        if name in part.written_names:
            return self.written(part.written_names[name])
        value = as_scalar(part.whole.lookup(name))
        if not symbols_in(value):
            return self.known(value)
        # Outside cos and sin, pi is one more symbol.
        self.in_symbols = True
        return _Number(syntax.call("Symbol", syntax.nat([*part.case.symbols, "pi"].index(name))), value)

    def indexed(self, base: _Unfolded, position: _Unfolded) -> _Unfolded:
        return _each(lambda i: _entries(base)[self.integer(i)], position)

    def operate(self, operator: str, a: _Unfolded, b: _Unfolded) -> _Unfolded:
        if isinstance(a, list) and isinstance(b, list):
            return [self.operate(operator, x, y) for x, y in zip(a, b, strict=True)]
        if isinstance(a, list):
            return [self.operate(operator, x, b) for x in a]
        if isinstance(b, list):
            return [self.operate(operator, a, y) for y in b]
        if operator == "^":
            return self.power(a, b)
        if operator == "/":
            self.divide_by(b)
        if len(a.term) + len(b.term) > _MOST_CHARACTERS:
            raise NotCovered(f"written out, it has more than {_MOST_CHARACTERS:,} characters, the limit")
        value = as_scalar(arithmetic(operator, a.value, b.value))
        return _Number(syntax.infix(a.term, OPERATORS[operator], b.term), value)

    def divide_by(self, divisor: _Number) -> None:
        if not divisor.term.isdigit():
            fact = "Differs", divisor.term, syntax.integer(0)
            self.facts[fact] = None
            self.divisors.add(fact)

    def power(self, base: _Number, exponent: _Number) -> _Number:
        ratio, value = as_scalar(exponent.value), as_scalar(arithmetic("^", base.value, exponent.value))
        self.require("Equal", exponent, self.constant(ratio))
        if not isinstance(ratio, fmpq):
            raise InputError("expected a rational exponent")
        root = base if ratio.q == 1 else self.root(int(ratio.q), base)
        if ratio < 0:
            self.divide_by(root)
        return _Number(syntax.power(root.term, int(ratio.p)), value)

    def root(self, degree: int, x: _Number) -> _Number:
        root = self.constant(as_scalar(arithmetic("^", x.value, fmpq(1, degree))))
        # The term for the root of an integer is as good as its written form.
        if not (degree == 2 and x.term.isdigit() and not self.part.field):
            self.require("Equal", _Number(syntax.power(root.term, degree), x.value), x)
            if degree % 2 == 0:
                self.require("AtMost", self.constant(ZERO), root)
        return root

    def called(self, function: str, arguments: Sequence[_Unfolded]) -> _Unfolded:
        first, last = arguments[0], arguments[-1]
        match function:
            case "sqrt":
                return _each(partial(self.root, 2), first)
            case "floor":
                return _each(self.floor, first)
            case "sum":
                return reduce(partial(self.operate, "+"), _entries(first))
            case "det":
                return self.determinant(_entries(first))
            case "solve":
                return self.solved(_entries(first), last)
        result = self.known(FUNCTIONS[function][1](*map(_value, arguments)))
        self.justify(function, arguments, result)
        return result

    def justify(self, function: str, arguments: Sequence[_Unfolded], result: _Unfolded) -> None:
        """Add the facts which show that the function has this result."""
        match function:
            case "range":
                for end in arguments:
                    self.integer(_number(end))
            case "min" | "max":
                best = _number(result)
                for x in map(_number, _entries(arguments[0])):
                    ordered = (best, x) if function == "min" else (x, best)
                    self.require("Equal" if x.value == best.value else "Less", *ordered)
            case "where":
                wanted = _number(arguments[1])
                for x in map(_number, _entries(arguments[0])):
                    self.require("Equal" if x.value == wanted.value else "Differs", x, wanted)
            case "root":
                zero, at_zero = _number(result), self.known(ZERO)
                for c in reversed(_entries(arguments[0])):
                    at_zero = self.operate("+", c, self.operate("*", zero, at_zero))
                self.require("Equal", _number(at_zero), self.constant(ZERO))
                self.require("Less", _number(arguments[1]), zero)
                self.require("Less", zero, _number(arguments[2]))

    def floor(self, x: _Number) -> _Number:
        whole = self.constant(as_scalar(FUNCTIONS["floor"][1](x.value)))
        self.require("AtMost", whole, x)
        self.require("Less", x, _number(self.operate("+", whole, self.constant(ONE))))
        return whole

    def determinant(self, rows: list[_Unfolded]) -> _Unfolded:
        """The determinant, by expansion along the first row."""
        if len(rows) > MOST_ORDER:
            raise NotCovered(f"a matrix has more than {MOST_ORDER} rows, the limit")
        top, *others = map(_entries, rows)
        if not others:
            return top[0]
        result = self.known(ZERO)
        for j, entry in enumerate(top):
            if _number(entry).term != "0":
                minor = self.determinant([row[:j] + row[j + 1 :] for row in others])
                result = self.operate("-" if j % 2 else "+", result, self.operate("*", entry, minor))
        return result

    def solved(self, vectors: list[_Unfolded], target: _Unfolded) -> _Unfolded:
        """The coefficients that combine the vectors to the target, by Cramer's rule."""
        replaced = ([*vectors[:i], target, *vectors[i + 1 :]] for i in range(len(vectors)))
        return self.operate("/", list(map(self.determinant, replaced)), self.determinant(vectors))


def _negated(x: _Number) -> _Number:
    return _Number(syntax.negated(x.term), -as_scalar(x.value))
