"""The polynomials in the symbols that a certificate lists as not 0.

The checker divides a divisor by each listed polynomial in turn, and a number must be left. That works in any
order if no two of them share a factor. Rational divisors come factored, so this is for irrational ones.
"""

from collections.abc import Iterable

from riskratio.exact.expressions.symbols import Polynomial, Powers, symbol, symbols_in, terms_of
from riskratio.exact.numbers.scalars import ONE, ZERO, Scalar, all_rational, identical
from riskratio.exact.numbers.work import metered


def coprime_factors(divisors: Iterable[Scalar], denominators: Iterable[Scalar]) -> list[Scalar]:
    """Polynomials with no common factor, of which each divisor and each denominator is a product.

    The denominators are 0 only where some divisor is, so they add no condition.
    """
    pending = list(divisors)
    if all_rational([list(terms_of(p).values()) for p in pending]):
        return pending
    pending = [*pending, *denominators][::-1]
    found: list[Scalar] = []
    with metered():
        while pending:
            p = pending.pop()
            shared = ((i, _gcd(p, q)) for i, q in enumerate(found))
            i, common = next((pair for pair in shared if symbols_in(pair[1])), (None, ONE))
            if i is not None:
                pending += [_quotient(p, common), _quotient(found.pop(i), common), common]
            elif symbols_in(p):
                found.append(_monic(p))
    return found


def _monic(p: Scalar) -> Scalar:
    terms = terms_of(p)
    return p / terms[max(terms)]


def _in_powers_of(name: str, p: Scalar) -> dict[int, Scalar]:
    """The coefficient of each power of one symbol. They are polynomials in the others."""
    found: dict[int, Scalar] = {}
    for powers, c in terms_of(p).items():
        rest: Powers = tuple(item for item in powers if item[0] != name)
        k = dict(powers).get(name, 0)
        found[k] = found.get(k, ZERO) + (Polynomial({rest: c}) if rest else c)
    return found


def _lead(name: str, p: Scalar) -> tuple[int, Scalar]:
    """The degree in one symbol, and the coefficient of that power."""
    coefficients = _in_powers_of(name, p)
    return max(coefficients), coefficients[max(coefficients)]


def _quotient(p: Scalar, divisor: Scalar) -> Scalar:
    """Long division, for a divisor that leaves no remainder."""
    if not symbols_in(divisor):
        return p / divisor
    name = symbols_in(divisor)[0]
    degree, lead = _lead(name, divisor)
    found: Scalar = ZERO
    while not identical(p, ZERO):
        k, c = _lead(name, p)
        step = _quotient(c, lead) * symbol(name) ** (k - degree)
        found, p = found + step, p - step * divisor
    return found


def _content(name: str, p: Scalar) -> Scalar:
    """The greatest factor that is free of one symbol."""
    found, *others = _in_powers_of(name, p).values()
    for c in others:
        found = _gcd(found, c)
    return found


def _gcd(p: Scalar, q: Scalar) -> Scalar:
    """Euclid's algorithm in one symbol, with each remainder freed of its content. Neither is 0."""
    if not symbols_in(p) or not symbols_in(q):
        return ONE
    name = symbols_in(p)[0]
    contents = _content(name, p), _content(name, q)
    p, q = _quotient(p, contents[0]), _quotient(q, contents[1])
    while not identical(q, ZERO):
        degree, lead = _lead(name, q)
        while not identical(p, ZERO) and (top := _lead(name, p))[0] >= degree:
            p = p * lead - q * top[1] * symbol(name) ** (top[0] - degree)
        p, q = q, p if identical(p, ZERO) else _monic(_quotient(p, _content(name, p)))
    return _monic(p * _gcd(*contents))
