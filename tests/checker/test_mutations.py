"""Change any one value of a certificate, or drop any one element: it is refused, unless it is still true."""

import json
import random
import re

import pytest

import certcheck
from certrules.claims import RELATIONS
from certrules.statements.kinds import KINDS
from checker import oracle
from checker.samples import DROP, NAMES, ROOT, changed, check, places, sample

pytestmark = pytest.mark.slow

UNSTATED = {"label", "id", "where", "lines", "lower", "multipliers", "mixture", "point", "coefficients"}
CHOICES = [list(KINDS), list(RELATIONS), ["every-parameter", "finite-range", "instance"], ["max", "min"]]


def another(value, rng):
    if type(value) is bool:
        return not value
    if type(value) is int:
        return value + rng.choice([-1, 1])
    if type(value) is list and value:
        return rng.choice([value[::-1], value + value[-1:], []])
    if type(value) is not str:
        return rng.choice([0, "1", [], {}])
    if choices := next((c for c in CHOICES if value in c), None):
        return rng.choice([c for c in choices if c != value])
    redigited = re.sub(r"\d(?=\D*$)", lambda digit: str((int(digit[0]) + 1) % 10), value)
    return rng.choice([redigited, f"-({value})", f"{value} + 1e-30", "0", "inf"])


def stated(item):
    """A case without its labels and its proofs."""
    if type(item) is dict:
        return {key: stated(value) for key, value in item.items() if key not in UNSTATED}
    return list(map(stated, item)) if type(item) is list else item


def refused_share(case, paths, rng):
    refused = 0
    for path, value in paths:
        for mutant in (changed(case, path, DROP), changed(case, path, another(value, rng))):
            try:
                check(mutant)
            except certcheck.Refused:
                refused += 1
            else:
                only = {"claims": [], "statements": path[1:2] if len(path) > 2 else []}.get(path[0])
                assert stated(mutant) == stated(case) or oracle.is_true(mutant, only), (path, mutant)
    return refused / (2 * len(paths))


@pytest.mark.parametrize("name", NAMES)
def test_every_place_of_a_sample(name):
    case = sample(name)
    assert refused_share(case, list(places(case)), random.Random(name)) > 0.5


@pytest.mark.parametrize("name", ["d22", "blocks-3-4", "energy-bounds"])
def test_some_places_of_a_committed_certificate(name):
    rng = random.Random(name)
    case = json.loads((ROOT / "certificates" / f"{name}.json").read_bytes())["cases"][0]
    assert refused_share(case, rng.sample(list(places(case)), 25), rng) > 0.5
