"""No function is so dense that a reader cannot hold its cases in mind."""

import pytest
from radon.visitors import ComplexityVisitor

from examples import ROOT

# radon counts branches, loops, the operators `and` and `or`, and the clauses of comprehensions.
MOST_DECISION_POINTS = 15


def dense_functions(source):
    module = ComplexityVisitor.from_code(source)
    functions = [*module.functions, *(method for each in module.classes for method in each.methods)]
    # The list grows as it is read, so inner functions are measured at any depth.
    for function in functions:
        functions += function.closures
    return [function.name for function in functions if function.complexity > MOST_DECISION_POINTS]


def test_a_dense_function_is_found_wherever_it_stands():
    dense = " or ".join("x" * (MOST_DECISION_POINTS + 1))
    assert dense_functions(f"class A:\n def f(self):\n  def g(x):\n   return {dense}") == ["g"]


@pytest.mark.slow
def test_no_function_is_dense():
    found = {path: dense_functions(path.read_text("utf-8")) for path in (ROOT / "verify").rglob("*.py")}
    assert {path.name: names for path, names in found.items() if names} == {}
