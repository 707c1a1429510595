"""All that the fuzzer needs of Hypothesis beyond its documented interface.

pyproject.toml bounds the version from both sides for the sake of this file. Before the ceiling is raised,
run tests/fuzzing against the new version.
"""

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir, storage_directory
from hypothesis.control import BuildContext, current_build_context
from hypothesis.errors import StopTest, UnsatisfiedAssumption
from hypothesis.internal.conjecture import providers
from hypothesis.internal.conjecture.data import ConjectureData
from hypothesis.internal.constants_ast import Constants
from hypothesis.internal.entropy import deterministic_PRNG

# Hypothesis's own backend starts with the simplest example and notices when a finite space is used up, but
# it follows each fresh example with six that differ in one choice. On datasets that choice is mostly part of
# the disguise. The same source under another name makes no such mutations.
OWN_BACKEND, FRESH_BACKEND = "hypothesis", "riskratio-fresh"
providers.AVAILABLE_PROVIDERS[FRESH_BACKEND] = providers.AVAILABLE_PROVIDERS[OWN_BACKEND]

# Hypothesis now and then draws a constant that it found in any module that is loaded. Inside `repeatable`
# it gets the statement's constants instead. Outside, a user's own tests see no change.
_CONSTANTS: ContextVar[Constants] = ContextVar("constants")
_of_loaded_modules = providers._get_local_constants
providers._get_local_constants = lambda: _CONSTANTS.get(None) or _of_loaded_modules()

_EXAMPLES = "hypothesis_explicit_examples"


class _FixedConstants(Constants):
    def __init__(self, values: Sequence[Any]) -> None:
        self._values = values

    def __bool__(self) -> bool:
        return True

    def set_for_type(self, constant_type: Any) -> Any:
        kinds = {"integer": int, "float": float, "string": str, "bytes": bytes}
        return [x for x in self._values if type(x) is kinds.get(constant_type, constant_type)]


@contextmanager
def repeatable(constants: Sequence[object]) -> Iterator[None]:
    """Make the draws depend on their seed and these constants alone, and seed `random` and `numpy.random`."""
    token = _CONSTANTS.set(_FixedConstants(constants))
    providers.CONSTANTS_CACHE.cache.clear()
    try:
        with deterministic_PRNG():
            yield
    finally:
        _CONSTANTS.reset(token)
        providers.CONSTANTS_CACHE.cache.clear()


def choices_made() -> int:
    """Count the choices that went into the running example so far."""
    return len(current_build_context().data.nodes)


def choices() -> Iterator[tuple[Any, Any, Any]]:
    """Yield each choice of the running example: its value, and its least and greatest value or None."""
    for node in current_build_context().data.nodes:
        limits: Any = node.constraints
        yield node.value, limits.get("min_value"), limits.get("max_value")


@contextmanager
def replaying(values: Iterable[Any]) -> Iterator[Callable[[st.SearchStrategy[Any]], Any]]:
    """Yield a `draw` that makes these choices. Hypothesis mends one that does not fit.

    The block is left quietly if a strategy refuses the example.
    """
    source = ConjectureData(random=Random(0), prefix=list(values))
    with suppress(StopTest, UnsatisfiedAssumption), BuildContext(source, wrapped_test=replaying):
        yield source.draw


class Explicit(NamedTuple):
    """The arguments of one `@example`. `raises` is what its `.xfail()` expects, or None."""

    positional: tuple[Any, ...]
    named: dict[str, Any]
    raises: Any


def watch_examples(function: Callable[..., object]) -> Callable[[], list[Explicit]]:
    """Return a function that lists the `@example`s from the top down, those that are applied later too."""
    found = vars(function).setdefault(_EXAMPLES, [])
    return lambda: [Explicit(each.args, each.kwargs, each.raises) for each in reversed(found)]


def allow_examples_under_pytest(test: Callable[..., object]) -> None:
    """Keep Hypothesis's plugin from refusing a test that has `@example` and no `@given`."""
    vars(test)["is_hypothesis_test"] = True


@contextmanager
def scratch_storage() -> Iterator[None]:
    """Keep Hypothesis's caches out of the current folder. Workers find the variable."""
    variable = "HYPOTHESIS_STORAGE_DIRECTORY"
    if variable in os.environ:
        yield
        return
    home: Any = storage_directory(intent_to_write=False)
    # Older releases of Hypothesis give the path itself.
    before = home if isinstance(home, Path) else home.path
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ[variable] = scratch
        set_hypothesis_home_dir(scratch)
        try:
            yield
        finally:
            del os.environ[variable]
            set_hypothesis_home_dir(before)
