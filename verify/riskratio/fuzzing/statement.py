"""A statement to fuzz."""

import ast
import inspect
import math
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import CodeType, FunctionType, ModuleType
from typing import Any

from hypothesis import strategies as st

from riskratio.errors import InputError
from riskratio.fuzzing.adapter import Explicit
from riskratio.regression.dataset import ExactDataset

_SMALL, _LONGEST_BITS, _LONGEST_TEXT = 100, 4096, 20


def _as_it_is(x: object) -> ExactDataset | None:
    return x if isinstance(x, ExactDataset) else None


@dataclass(frozen=True)
class Statement:
    """A property, with the strategies that draw its arguments.

    `check` takes the drawn arguments by name, and speaks in the words of `checks`. A run goes on until it has
    reached each of `branches`. `false` marks a statement that is known to be false, which a run must refute.
    So must it refute the statement under each of `spoilings`. `source` is the code of a user's lemma,
    `explicit` lists its `@example`s, and `constants` are values in it that are worth drawing. `unwrap` gives
    the dataset that an argument is, if any.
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
    unwrap: Callable[[object], ExactDataset | None] = _as_it_is
    explicit: Callable[[], list[Explicit]] = list
    constants: tuple[object, ...] = ()


def statement(
    name: str,
    *strategies: st.SearchStrategy[Any],
    spoil: tuple[str, ...] = (),
    branches: tuple[str, ...] = (),
    false: bool = False,
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Mark a property of the toolkit's own."""

    def mark(check: Any) -> Any:
        arguments = bound_arguments(check, strategies, {})
        check.__statement__ = Statement(name, summary_of(check), arguments, check, branches, false, spoil)
        return check

    return mark


def statement_of(function: object) -> Statement | None:
    return vars(function).get("__statement__") if inspect.isfunction(function) else None


def statements_in(module: ModuleType) -> list[Statement]:
    """Those of the marked functions of a module, in order."""
    found = filter(None, map(statement_of, vars(module).values()))
    return list({id(each): each for each in found}.values())


def summary_of(function: Callable[..., object]) -> str:
    return " ".join((inspect.getdoc(function) or "").split("\n\n")[0].split())


def constants_of(function: FunctionType) -> tuple[object, ...]:
    """Collect the large numbers and short texts in a function, and in what it names of its own module.

    A lemma often fails just at a number that it mentions. Small integers are drawn often anyway.
    """
    found: list[object] = []
    pending: list[object] = [function]
    seen: set[int] = set()
    while pending:
        x = pending.pop()
        if id(x) in seen:
            continue
        seen.add(id(x))
        if isinstance(x, FunctionType) and x.__globals__ is function.__globals__:
            pending.append(x.__code__)
        elif isinstance(x, CodeType):
            pending += [*x.co_consts, *map(function.__globals__.get, x.co_names)]
        elif isinstance(x, tuple | frozenset):
            pending += x
        elif _is_worth_drawing(x):
            found.append(x)
    return tuple(sorted(set(found), key=ascii))


def _is_worth_drawing(x: Any) -> bool:
    if type(x) is int:
        return _SMALL <= abs(x) < 1 << _LONGEST_BITS
    if type(x) is float:
        return math.isfinite(x)
    return type(x) in (str, bytes) and 0 < len(x) <= _LONGEST_TEXT


def bound_arguments(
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


def syntax_of(function: Callable[..., object]) -> set[type[ast.AST]]:
    """The kinds of node in the source of a function, if that can be read."""
    try:
        return {type(node) for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(function))))}
    except (OSError, SyntaxError):
        return set()
