"""The kinds of statement that are linear programs. Each gives a point and a dual solution."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from math import comb

from flint import fmpq

from riskratio.claims.arithmetic import check_parts
from riskratio.claims.evidence import Context, Evidence, as_json, entries_json
from riskratio.errors import InputError, LimitError, ProofError
from riskratio.exact.expressions.symbols import symbol, terms_of
from riskratio.exact.expressions.values import Value, as_scalar
from riskratio.exact.linalg.matrices import as_vector, identity, scale, sub, transpose
from riskratio.exact.linalg.simplex import Separation, minimize
from riskratio.exact.numbers.scalars import ONE, ZERO, Rows, Vector, all_rational
from riskratio.exact.numbers.text import shorten

MAX_COLUMNS = 5000


def allocation(context: Context, *, parts: Rows, k: int) -> Evidence:
    """W(r,k) of `thm:lp`, from its dual: the least v that some mixture of the sets K allows."""
    check_parts(parts, k)
    s = len(parts)
    if s * comb(s, k) > 10 * MAX_COLUMNS or s > 100:
        raise LimitError(f"the program for {k} of {s} parts is past the limit of its size")
    sets = list(combinations(range(s), k))
    columns = [as_vector([1, *(int(j not in kept) for j in range(s))]) for kept in sets]
    columns += [*identity(s + 1)[1:], (ZERO, *(fmpq(-1, r) for r in parts))]
    found = minimize([*[ZERO] * (len(columns) - 1), ONE], columns, identity(s + 1)[0])
    if isinstance(found, Separation):
        raise ProofError("the allocation program was found to have no solution")
    mixture = entries_json({kept: y for kept, y in zip(sets, found.point, strict=False) if y})
    return Evidence(found.value, {"point": as_json(scale(-ONE, found.prices[1:])), "mixture": mixture})


def linear_program(
    context: Context,
    *,
    goal: str,
    variables: Sequence[str],
    objective: str,
    constraints: Sequence[Sequence[str]],
) -> Evidence:
    """The optimum over variables >= 0. A constraint [a, b] means a <= b."""
    if (len(variables) + len(constraints)) * len(constraints) > 10 * MAX_COLUMNS:
        raise LimitError("the linear program is past the limit of its size")

    def lookup(name: str) -> Value:
        return symbol(name) if name in variables else context.lookup(name)

    with_variables = replace(context, lookup=lookup)

    def form(text: str) -> Vector:
        """The coefficients of the variables, and then the constant."""
        terms = dict(terms_of(as_scalar(with_variables.evaluate(text))))
        coefficients = (*(terms.pop(((name, 1),), ZERO) for name in variables), terms.pop((), ZERO))
        if terms:
            raise InputError(f"{shorten(text)!r} is not linear in the variables")
        return coefficients

    sense = -ONE if goal == "max" else ONE
    *costs, constant = form(objective)
    *columns, excess = transpose([sub(form(a), form(b)) for a, b in constraints])
    slacks = identity(len(constraints))
    found = minimize([*scale(sense, costs), *[ZERO] * len(slacks)], [*columns, *slacks], scale(-ONE, excess))
    if isinstance(found, Separation):
        raise InputError("the linear program has no feasible point")
    witness = {"point": found.point[: len(variables)], "multipliers": scale(-ONE, found.prices)}
    version = 1 if all_rational([costs, [constant], excess, *columns]) else 2
    return Evidence(sense * found.value + constant, {key: as_json(v) for key, v in witness.items()}, version)
