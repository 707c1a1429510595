"""A refusal in words: its places, its cause, and the values that it speaks of."""

from certrules.limits import Allowance
from certrules.records import Certificate, Claim
from certrules.refusals import ClaimsFailed, NoSign, Quoted, Refused, place
from certrules.scalars.functions import Function
from certrules.scalars.rationals import Real
from certrules.values import Unbounded
from certwords.exact import text_within
from certwords.values import claim_text, quoted, rows_text, shown

# What each limit is on, and what it counts. certcheck.py has the values.
SUBJECTS = {
    "MAX_BYTES": ("size", "bytes in a file"),
    "MAX_ITEMS": ("size", "commas and opening brackets in a file"),
    "MAX_EXPRESSION": ("the length of an expression", "characters in an expression"),
    "MAX_NESTING": ("nesting", "levels in an expression"),
    "MAX_DIGITS": ("digits", "digits in a number as written, or as the size of an exponent"),
    "MAX_BITS": ("digits", "bits in a computed number"),
    "MAX_DIMENSION": ("dimension", "entries in a row or a vector"),
    "MAX_ROOTS": ("independent square roots", "square roots in a case with no field"),
    "MAX_DEGREE": ("degree", "as the degree of a polynomial"),
    "MAX_TERMS": ("terms", "terms in a product of polynomials in the symbols"),
    "MAX_WORK": ("work", "steps for the file"),
}
LONGEST_SOURCE = 100  # characters of an expression that is named as a place
LONGEST_COEFFICIENT = 100_000


def in_words(refusal: Refused) -> Refused:
    """A refusal of the same class, whose message says it all."""
    cause = str(refusal)
    if refusal.subjects:
        cause = cause.format(*subject_texts(refusal.subjects))
    worded = type(refusal)(": ".join([*map(place_text, refusal.places), cause]))
    worded.case, worded.piece = refusal.case, refusal.piece
    if isinstance(refusal, ClaimsFailed) and isinstance(worded, ClaimsFailed):
        worded.certificate = refusal.certificate
    if isinstance(refusal, NoSign) and isinstance(worded, NoSign) and isinstance(refusal.scalar, Function):
        texts = [text_within(c, LONGEST_COEFFICIENT) for c in refusal.scalar.top.coefficients]
        worded.polynomial = list(filter(None, texts)) if all(texts) else None
    return worded


def place_text(where: place) -> str:
    match where.which:
        case None:
            return where.what
        case Quoted(str(source)) if where.what == "in":
            return f"in {quoted(source, 1000)}" if len(source) <= LONGEST_SOURCE else "in a long expression"
    return f"{where.what} {subject_text(where.which)}"


def subject_texts(subjects: tuple[object, ...]) -> list[str]:
    texts = list(map(subject_text, subjects))
    match subjects:
        case (*_, Real() as a, Real() as b) if texts[-2] == texts[-1] and differ(a, b):
            texts[-1] = "another value, which looks the same at this length"
    return texts


def subject_text(subject: object) -> str:
    match subject:
        case Quoted(item):
            return quoted(item)
        case Allowance(limit, value):
            return limit_text(limit, value)
        case Certificate():
            return open_claims(subject)
        case Claim():
            return claim_text(subject)
        case tuple():
            return rows_text(subject)
        case Real() | Unbounded() | list():
            return shown(subject)
    return str(subject)


def flag_of(limit: str) -> str:
    return "--" + limit.lower().replace("_", "-")


def limit_text(limit: str, value: int) -> str:
    subject, unit = SUBJECTS[limit]
    advice = f"raise it with certcheck.py {flag_of(limit)} N, or with CERTCHECK_{limit}=N in the environment"
    return f"the limit on {subject}, which is {value:,} {unit}: {advice}"


def open_claims(certificate: Certificate) -> str:
    """The claims that the file does not mark as holding. One that is false on some piece is false."""
    claims = [claim for case in certificate.cases for claim in case.claims]
    parts = []
    for status, word in (("false", "failed"), ("undecided", "undecided")):
        if ids := [quoted(claim.id) for claim in claims if claim.status == status]:
            parts.append(f"{len(ids)} claim(s) as {word}: {', '.join(ids)}")
    return "; and ".join(parts)


def differ(a: Real, b: Real) -> bool:
    try:
        return a != b
    except Refused:
        return False
