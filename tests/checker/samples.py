"""Small true certificates that use every kind, and the pieces to write others."""

import copy
import json
from functools import cache
from pathlib import Path

import certcheck
from checker import oracle

ROOT = Path(__file__).resolve().parents[2]
NO_TREES = {"directions": [], "nodes": [], "refutations": []}


def table(text, **more):
    """Data from rows such as "1 0 3; -1 0 -1"."""
    return {"rows": [row.split() for row in text.split(";")], **more}


def statement(kind, value=None, name="s", **keys):
    return {"name": name, "kind": kind, **keys, **({} if value is None else {"value": value})}


def formula(expression, value, name="s"):
    return statement("formula", value, name, expression=expression)


def claim(quantity, relation, printed, computed=None, **keys):
    labels = {"id": "c", "where": "here", "lines": [7]}
    values = {"quantity": quantity, "relation": relation, "printed": printed}
    return labels | values | {"computed": quantity if computed is None else computed, "holds": True} | keys


def case(*items, **keys):
    scope = "every-parameter" if keys.keys() & {"parameter", "symbols"} else "instance"
    statements, claims = [s for s in items if "kind" in s], [c for c in items if "kind" not in c]
    return {"label": "a case", "scope": scope, **keys, "statements": statements, "claims": claims}


def between(above, below):
    return {"name": "t", "above": above, "below": below}


def document(*cases, version=1):
    return {"format": "riskratio-certificate", "version": version, "title": "A test", "cases": list(cases)}


def encode(item, version=1):
    """The bytes of a file, given bytes, a file or one case."""
    if isinstance(item, bytes):
        return item
    return json.dumps(document(item, version=version) if "scope" in item else item).encode()


def check(item, version=1):
    return certcheck.check_bytes(encode(item, version))


def solved(data, *statements):
    """The statements, with the values that the oracle finds."""
    known = oracle.Data(data, {}) if data else None
    for s in statements:
        value = oracle.recompute(s, known, {})
        if isinstance(value, dict):
            s["entries"] = [{"rows": list(rows), "value": oracle.written(v)} for rows, v in value.items()]
        else:
            s["value"] = oracle.written(value)
    return statements


def bound(data, budget, value, full_rank=False, name="s", at=None, **upper):
    """An optimum, or with no `upper` a lower bound. The trees are found at the parameter value `at`."""
    names = {"t": oracle.evaluate(at, {})} if at else {}
    lower = oracle.refutations(oracle.Data(data, names), budget, full_rank, oracle.evaluate(value, names))
    kind = "optimum" if upper else "lower-bound"
    return statement(kind, value, name, budget=budget, full_rank=full_rank, lower=lower, **upper)


def weights(rows, *values):
    return {"rows": rows, "weights": list(values) or ["1"] * len(rows)}


PAIR = table("1 1; 1 -1")
CROSS = table("1 0 3; -1 0 -1; 0 1 3; 0 -1 -1")
AXES = table("1 0 1; -1 0 1; 0 1 1; 0 -1 1")
FITTED = table("1 0 1; 0 1 1")
TILTED = table("1 0 4; 0 1 6; -1 -1 -7; 0 0 1", masses=["2", "2", "2", "1"], metric=[["2", "1"], ["1", "3"]])
THREE = table("1 0; 1 1; 1 5")
ROOTS = table("1 3+sqrt(2); -1 -3+sqrt(2)")
FAMILY = table("1 t+1; -1 1-t")
KITE = "[[1, 0], [0, 1], [-1, -1], [-1, 0], [2, 0], [0, 0]]"
GAP = "2*t*(3*t + 2)/(t + 1) - 1"
PROGRAM = {
    "goal": "max",
    "variables": ["a", "b"],
    "objective": "a + b + 1",
    "constraints": [["2*a + b", "4"], ["a + 3*b", "7"]],
    "point": ["1", "2"],
    "multipliers": ["2/5", "1/5"],
}
MIXTURE = [{"rows": [0], "value": "3/5"}, {"rows": [1], "value": "2/5"}]
ALLOCATION = {"parts": [3, 2], "k": 1, "point": ["6/5", "6/5"], "mixture": MIXTURE}


def numbered(*statements):
    return [s | {"name": f"s{n}"} if s["name"] == "s" else s for n, s in enumerate(statements)]


@cache
def _cases():
    on_data = solved(
        TILTED,
        *(statement(kind) for kind in ("rank", "minimizer", "residuals", "loss", "moment", "held-out")),
        statement("moment", **weights([2, 0], "1/2", "3")),
        statement("output", **weights([2, 1], "1", "0")),
        statement("ratio", **weights([0, 1]), budget=2),
        statement("energy", rows=[1]),
        statement("plane-energies"),
        statement("anchor-costs", name="costs", size=2),
        statement("circuits"),
    )
    kinds = ("circuits", "spanning-sets", "generated", "extreme", "incidence", "overlaps", "cover")
    on_vectors = solved(
        None,
        *(statement(kind, vectors=KITE) for kind in kinds),
        statement("independent", vectors=KITE, size=2),
    )
    limit = {"anchors": [], "rows": [0, 2], "coefficients": ["3", "2"]}
    return {
        "data": case(
            *numbered(*on_data),
            claim("where(costs, inf)", "sets", "[5, 4, 2]", [2, 4, 5]),
            claim("sum(mass * x)", "=", "0", ["0", "0"]),
            claim("min(costs)", ">", "1/3", "12/7"),
            claim("costs[0]", "rounds", "1.71", "12/7"),
            claim("y[[0, 2]]", "!=", "[1, 4]", ["4", "-7"]),
            data=TILTED,
        ),
        "vectors": case(*numbered(*on_vectors), claim("s0", "sets", "[[3,0], [4,3], [2,1,0], [1,2,4]]")),
        "cross": case(bound(CROSS, 3, "3/2", upper=weights([0, 1, 2])), data=CROSS),
        "axes": case(
            *numbered(bound(AXES, 3, "3/2", True), bound(AXES, 1, "inf", True, upper=None)), data=AXES
        ),
        "limit": case(bound(THREE, 2, "1", upper=limit), data=THREE),
        "anchored": case(
            bound(CROSS, 3, "3/2", upper={"anchors": [0], "rows": [2, 3], "coefficients": ["1", "1"]}),
            data=CROSS,
        ),
        "fitted": case(bound(FITTED, 1, "inf", upper=weights([0])), data=FITTED),
        "roots": case(
            bound(ROOTS, 1, "2", upper=weights([1])),
            formula("1/(sqrt(3) - sqrt(2)) + sqrt(8/3)", "sqrt(2) + sqrt(3) + 2*sqrt(6)/3", "f"),
            claim("-sqrt(2)", "truncates", "-1.414"),
            claim("sqrt(3) - 2", "<", "0"),
            data=ROOTS,
        ),
        "family": case(
            bound(FAMILY, 1, "2", at="1", upper=weights([0])),
            statement("minimizer", ["t"], "w"),
            statement("root", "(sqrt(33) - 3)/12", "threshold", expression=GAP),
            claim("threshold", "rounds", "0.2287", "sqrt(33)/12 - 1/4"),
            claim("max([t, 1/(t + 1), t + 2])", ">=", "2", "2 + t"),
            parameter=between("0", "inf"),
            data=FAMILY,
        ),
        "threshold": case(claim(GAP, "<", "0"), parameter=between("0", "(sqrt(33) - 3)/12")),
        "symbols": case(
            formula("det([[p, 1], [q, p]])", "p^2 - q"),
            claim("solve([[p, 0], [q, 1]], [1, 1])", "=", "[(1 - q)/p, 1]"),
            symbols=["p", "q"],
        ),
        "arithmetic": case(
            *numbered(
                statement("harmonic", "5/6", d=5, s=2),
                statement("gamma", "6/5", d=5, k=1),
                statement("phi", "4/3", parts=[2, 2, 2, 1], k=1),
                statement("phi-max", "3/5", d=5, k=2),
                statement("allocation", "6/5", **ALLOCATION),
                statement("linear-program", "4", **PROGRAM),
                formula("[floor(-1.5e0), count(range(2, 4)), 2^-2]", ["-2", 3, "0.25"]),
            ),
            claim("1 + s1", "<=", "11/5", "11/5"),
        )
        | {"scope": "finite-range"},
    }


NAMES = ["data", "vectors", "cross", "axes", "limit", "anchored", "fitted", "roots", "family", "threshold"]
NAMES += ["symbols", "arithmetic"]
DROP = object()


def changed(item, path, value):
    """A copy with the value at a path, such as "statements 0 value", replaced or dropped."""
    steps = [int(s) if s.lstrip("-").isdigit() else s for s in path.split()] if type(path) is str else path
    inner = item = copy.deepcopy(item)
    for step in steps[:-1]:
        inner = inner[step]
    if value is DROP:
        del inner[steps[-1]]
    else:
        inner[steps[-1]] = value
    return item


def places(item, path=()):
    """The path to each piece of a file, with that piece."""
    for step, inner in item.items() if type(item) is dict else enumerate(item) if type(item) is list else []:
        yield (*path, step), inner
        yield from places(inner, (*path, step))


def sample(name=None):
    """A fresh copy of one case, or of a file with them all."""
    return copy.deepcopy(_cases()[name] if name else document(*_cases().values()))
