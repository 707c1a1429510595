"""`riskratio.lemma`: a user's function as a statement."""

import ast
import functools
import inspect
import numbers
import traceback
from collections.abc import Callable
from typing import Any

from hypothesis import strategies as st

from riskratio.api import data
from riskratio.errors import InputError
from riskratio.exact.convert import to_scalar
from riskratio.exact.numbers.scalars import INF, Extended, Infinity
from riskratio.exact.numbers.text import shorten
from riskratio.fuzzing.adapter import allow_examples_under_pytest, watch_examples
from riskratio.fuzzing.checks import ViolationError, at_most, require
from riskratio.fuzzing.statement import Statement, bound_arguments, constants_of, summary_of, syntax_of


def lemma(*strategies: st.SearchStrategy[Any], **named: st.SearchStrategy[Any]) -> Callable[[Any], Any]:
    """Mark a function as a statement for `riskratio.fuzz` and the command. The strategies draw its arguments.

    State the hypothesis with `hypothesis.assume`. Return the conclusion: True or False, or a pair
    `(value, bound)` of exact numbers, which means value <= bound and lets the run climb towards the bound.
    A function with no `return` may use `assert` instead. Each `hypothesis.example` on it is run first.

    The function can be called as before. If its name starts with `test`, a call with no arguments fuzzes it,
    so pytest runs it as a test.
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
            summary_of(function),
            bound_arguments(function, strategies, named),
            check,
            source=inspect.unwrap(function).__code__,
            unwrap=lambda x: data.unwrap(x) if isinstance(x, data.Dataset) else None,
            explicit=watch_examples(function),
            constants=constants_of(inspect.unwrap(function)),
        )
        return _as_test(function) if function.__name__.startswith("test") else function

    return mark


def _as_test(function: Any) -> Any:
    """pytest takes each argument without a default for a fixture, so here they all have one."""

    @functools.wraps(function)
    def test(*arguments: object, **named: object) -> object:
        __tracebackhide__ = True
        if arguments or named:
            return function(*arguments, **named)
        from riskratio.api.fuzzing import fuzz

        result = fuzz(function)
        if not result.holds:
            raise AssertionError(str(result))
        print(result)
        return None

    signature = inspect.signature(function)
    parameters = [
        p.replace(default=None) if p.default is p.empty else p for p in signature.parameters.values()
    ]
    vars(test)["__signature__"] = signature.replace(parameters=parameters)
    allow_examples_under_pytest(test)
    return test


def _only_asserts(function: Callable[..., object]) -> bool:
    """Whether the function has an `assert` and no `return`.

    Only then does None mean a pass. Otherwise it means that a conclusion was forgotten.
    """
    return syntax_of(function) & {ast.Assert, ast.Return} == {ast.Assert}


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
