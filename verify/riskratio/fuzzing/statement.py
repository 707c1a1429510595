"""A statement to fuzz, and the decorator with which users make one."""

import ast
import inspect
import numbers
import textwrap
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import CodeType, ModuleType
from typing import Any

from hypothesis import strategies as st

from riskratio.errors import InputError
from riskratio.exact.convert import to_scalar
from riskratio.exact.scalars import INF, Extended, Infinity
from riskratio.exact.text import shorten
from riskratio.fuzzing.checks import ViolationError, at_most, require


@dataclass(frozen=True)
class Statement:
    """`check` takes the drawn arguments by name, and speaks in the words of `checks`.

    A run goes on until it has reached each of `branches`. `false` marks a statement that is known to be
    false, which a run must refute. So must it refute the statement under each of `spoilings`.
    `source` is the code of a user's lemma.
    """

    name: str
    summary: str
    arguments: Mapping[str, st.SearchStrategy[Any]]
    check: Callable[..., None]
    branches: tuple[str, ...] = ()
    false: bool = False
    spoilings: tuple[str, ...] = ()
    spoiling: str | None = None
    source: CodeType | None = None


def statement(
    name: str,
    *strategies: st.SearchStrategy[Any],
    spoil: tuple[str, ...] = (),
    branches: tuple[str, ...] = (),
    false: bool = False,
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Mark a property of the toolkit's own."""

    def mark(check: Any) -> Any:
        arguments = _bind(check, strategies, {})
        check.__statement__ = Statement(name, _summary(check), arguments, check, branches, false, spoil)
        return check

    return mark


def statements_in(module: ModuleType) -> list[Statement]:
    """The marked functions of a module, in order."""
    functions = dict.fromkeys(value for value in vars(module).values() if inspect.isfunction(value))
    return [vars(f)["__statement__"] for f in functions if "__statement__" in vars(f)]


def lemma(*strategies: st.SearchStrategy[Any], **named: st.SearchStrategy[Any]) -> Callable[[Any], Any]:
    """Mark a function as a statement for `riskratio fuzz FILE`. The strategies draw its arguments.

    State the hypothesis with `hypothesis.assume`. Return the conclusion: True or False, or a pair
    `(value, bound)` of exact numbers, which means value <= bound and lets the run report how close it came.
    A function with no `return` may use `assert` instead. The function itself is not changed.
    """
    for strategy in (*strategies, *named.values()):
        if not isinstance(strategy, st.SearchStrategy):
            raise InputError(
                f"lemma takes strategies, as in @lemma(datasets(3)), not {shorten(repr(strategy))}"
            )
    if not strategies and not named:
        raise InputError("lemma needs a strategy for each argument, as in @lemma(datasets(3))")

    def mark(function: Any) -> Any:
        if not inspect.isfunction(function) or hasattr(function, "hypothesis"):
            raise InputError("lemma marks a plain function, and takes the place of @given")
        asserts = _only_asserts(function)

        def check(**drawn: object) -> None:
            try:
                result = function(**drawn)
            except AssertionError as error:
                line = traceback.extract_tb(error.__traceback__)[-1]
                said = f": {shorten(str(error), 200)}" if str(error) else ""
                raise ViolationError(f"the assertion at line {line.lineno} failed{said}") from None
            _conclude(True if result is None and asserts else result)

        vars(function)["__statement__"] = Statement(
            function.__name__,
            _summary(function),
            _bind(function, strategies, named),
            check,
            source=inspect.unwrap(function).__code__,
        )
        return function

    return mark


def _summary(function: Callable[..., object]) -> str:
    return " ".join((inspect.getdoc(function) or "").split("\n\n")[0].split())


def _bind(
    function: Callable[..., object],
    strategies: tuple[st.SearchStrategy[Any], ...],
    named: Mapping[str, st.SearchStrategy[Any]],
) -> dict[str, st.SearchStrategy[Any]]:
    """Each strategy, by the name of the argument that it draws."""
    signature = inspect.signature(function)
    if any(p.kind not in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY) for p in signature.parameters.values()):
        raise InputError(f"each argument of {function.__name__} needs a name of its own")
    try:
        return dict(signature.bind(*strategies, **named).arguments)
    except TypeError as error:
        raise InputError(f"the strategies do not fit the arguments of {function.__name__}: {error}") from None


def _only_asserts(function: Callable[..., object]) -> bool:
    """Only then does None mean a pass. Otherwise it means that a conclusion was forgotten."""
    try:
        source = textwrap.dedent(inspect.getsource(function))
        kinds = {type(node) for node in ast.walk(ast.parse(source))}
    except (OSError, SyntaxError):
        return False
    return ast.Assert in kinds and ast.Return not in kinds


def _conclude(result: object) -> None:
    if isinstance(result, tuple) and len(result) == 2:
        at_most("the value", _exact(result[0]), _exact(result[1]))
    elif _is_truth(result):
        require(result, "the lemma returned False")
    else:
        raise InputError(
            f"the lemma returned {shorten(repr(result))}, but it must return True, False or (value, bound); "
            "to pass over an example, call hypothesis.assume"
        )


def _is_truth(x: object) -> bool:
    return isinstance(x, bool) or (type(x).__module__, type(x).__name__) == ("numpy", "bool")


def _exact(x: object) -> Extended:
    if isinstance(x, Infinity) or (isinstance(x, float) and x == float("inf")):
        return INF
    if _is_truth(x):
        raise InputError(f"the lemma returned a pair with {x} in it, but (value, bound) takes numbers")
    if isinstance(x, numbers.Real) and not isinstance(x, numbers.Rational):
        raise InputError(
            f"the lemma returned the float {x}, but a float may be rounded; use fractions.Fraction"
        )
    return to_scalar(x)
