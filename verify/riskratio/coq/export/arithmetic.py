"""Exporters for the kinds of proofs/checker/Arithmetic.v. Only a linear program needs a witness."""

from collections.abc import Sequence
from functools import partial

from riskratio.coq.export import syntax
from riskratio.coq.export.parts import Goal, Site
from riskratio.coq.export.reading import Statement
from riskratio.coq.export.syntax import UNIT, Coq
from riskratio.errors import InputError
from riskratio.exact.expressions.interpreter import evaluate
from riskratio.exact.expressions.symbols import symbol, terms_of
from riskratio.exact.expressions.values import Value, as_scalar
from riskratio.exact.numbers.scalars import ZERO
from riskratio.exact.numbers.text import shorten

_goal = partial(Goal, files=("ArithmeticTerms", "Arithmetic"))


def _counts(statement: Statement, site: Site, last: str) -> tuple[Coq, ...]:
    return syntax.nat(statement["d"]), syntax.nat(statement[last]), site.term(statement["value"])


def _parts(statement: Statement, site: Site) -> tuple[Coq, ...]:
    return syntax.nats(statement["parts"]), syntax.nat(statement["k"]), site.term(statement["value"])


def export_harmonic(statement: Statement, site: Site) -> Goal:
    return _goal("is_harmonic", "check_harmonic", "harmonic_sound", _counts(statement, site, "s"), UNIT)


def export_gamma(statement: Statement, site: Site) -> Goal:
    return _goal("is_gamma", "check_gamma", "gamma_sound", _counts(statement, site, "k"), UNIT)


def export_phi_max(statement: Statement, site: Site) -> Goal:
    return _goal("is_phi_max", "check_gamma", "phi_max_sound", _counts(statement, site, "k"), UNIT)


def export_phi(statement: Statement, site: Site) -> Goal:
    return _goal("is_phi", "check_phi", "phi_sound", _parts(statement, site), UNIT)


def export_allocation(statement: Statement, site: Site) -> Goal:
    return _goal("is_allocation", "check_phi", "allocation_sound", _parts(statement, site), UNIT)


def export_linear_program(statement: Statement, site: Site) -> Goal:
    variables = statement["variables"]
    if len(set(variables)) < len(variables):
        raise InputError("a variable is named twice")
    form = partial(_form, site.part.whole, variables)
    arguments = (
        syntax.call("Maximise" if statement["goal"] == "max" else "Minimise"),
        syntax.nat(len(variables)),
        form(statement["objective"]),
        syntax.listed(syntax.tupled(form(a), form(b)) for a, b in statement["constraints"]),
        site.term(statement["value"]),
    )
    witness = syntax.tupled(site.terms(statement["point"]), site.terms(statement["multipliers"]))
    return _goal("is_linear_program", "check_linear_program", "linear_program_sound", arguments, witness)


def _form(site: Site, variables: Sequence[str], text: str) -> Coq:
    """The constant of an expression, and then its coefficient of each variable."""

    def lookup(name: str) -> Value:
        return symbol(name) if name in variables else site.lookup(name)

    terms = dict(terms_of(as_scalar(evaluate(text, lookup))))
    coefficients = [terms.pop((), ZERO), *(terms.pop(((name, 1),), ZERO) for name in variables)]
    if terms:
        raise InputError(f"{shorten(text)!r} is not linear in the variables")
    return site.vector(coefficients)
