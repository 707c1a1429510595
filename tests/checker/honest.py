"""True cases for a forger to start from. riskratio certifies random claims, and those that hold stay."""

import json
import tempfile
from pathlib import Path

import tomli_w

import riskratio
from checker import by_points
from checker.oracle import ON_VECTORS
from riskratio.certificates.verification import verify_instance
from riskratio.claims.instances import load_instance

NUMBERS = [
    ["2^(1/3)", "4^(1/3)", "(-2)^(1/3)", "2^(-2/3)"],
    ["2^(1/4)", "sqrt(2)", "8^(1/4)"],
    ["sqrt(2 + sqrt(2))", "sqrt(2 - sqrt(2))", "cos(pi/8)", "sqrt(2)"],
    ["cos(pi/7)", "cos(2*pi/7)", "sin(3*pi/14)", "cos(4*pi/7)"],
    ["cos(pi/9)", "root([-1, -3, 0, 1], 1, 2)", "root([-1, -3, 0, 1], -1, 0)"],
    ["cos(pi/5)", "sin(pi/10)", "sqrt(5)", "cos(pi/3)"],
    ["root([-1, -1, 0, 0, 0, 1], 1, 2)"],
]
TURNING = ["t", "t - 1", "t - 1/2", "t + 1", "t^2 - 2", "t^2 - 3", "t^3 - 2", "(t - 1)^2", "t - sqrt(2)"]
DIVISORS = ["a", "b", "a + b", "a - b", "a + 1", "a*b - 1", "a - sqrt(2)", "a^2 - 2", "a^2 - b^2"]
PLAIN_KINDS = ["rank", "minimizer", "residuals", "loss", "moment", "held-out", "plane-energies"]
KINDS = [*PLAIN_KINDS, "output", "ratio", "energy", "anchor-costs", *ON_VECTORS]
KINDS += ["formula", "harmonic", "gamma", "phi", "phi-max", "allocation", "linear-program"]


def certified(claims, **head):
    """The first case of the certificate, with only the claims that hold. None if it then says nothing."""
    claims = [{"id": f"c{i}"} | claim for i, claim in enumerate(claims)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "honest.toml")
        path.write_text(tomli_w.dumps({"format": 1, "title": "", "claims": claims} | head))
        try:
            result = verify_instance(load_instance(path))
        except riskratio.InputError:
            return None
    assert result.refusal is None, (result.refusal, claims, head)
    case = json.loads(result.certificate)["cases"][0]
    for part in case.get("pieces", [case]):
        part["claims"] = [claim for claim in part["claims"] if claim["holds"]]
    return case if part["claims"] or part["statements"] else None


def some(rng, atoms, depth):
    if not depth:
        return f"({rng.choice([*atoms, *atoms, '1', '2'])})"
    a, b = some(rng, atoms, depth - 1), some(rng, atoms, rng.randrange(depth))
    return rng.choice([f"({a} + {b})", f"({a} - {b})", f"{a}*{b}", f"min([{a}, {b}])", f"max([{a}, {b}])"])


def on_data(rng, features, labels, weights):
    """One claim on a few rows, with its data. The features hold nothing irrational."""
    rows = [[*x, rng.choice([*labels, "1", "-1", "0"])] for x in features]
    ratio = {"kind": "ratio", "rows": [0, 1], "weights": [rng.choice(weights), "1"]}
    best = {"kind": "optimum", "budget": rng.randint(1, len(features[0]) + 1)}
    kind = rng.choice([best, best, ratio, {"kind": "loss"}, {"kind": "rank", "rows": [0]}])
    return kind | {"relation": ">=", "printed": "0"}, {"rows": rows}


def in_a_field(rng):
    atoms = rng.choice(NUMBERS)
    if rng.random() < 0.25:
        features = rng.choice([[[1], [1], [-1]], [[1, 0], [-1, 0], [0, 1], [0, -1]]])
        claim, data = on_data(rng, features, atoms, ["2", f"({atoms[0]})^2"])
        return certified([claim], data=data)
    quantity = rng.choice(["{}", "1/(5 + {}^2)", "floor(3*{})"]).format(f"({some(rng, atoms, 2)})")
    printed = f"{float(by_points.evaluate(quantity, {})):.{rng.randint(0, 4)}f}"
    relations = rng.sample(["<", "<=", ">", ">=", "!=", "rounds", "truncates"], 3)
    return certified([{"quantity": quantity, "relation": r, "printed": printed} for r in relations])


def on_an_interval(rng):
    ends = rng.choice([("0", "2"), ("-2", "2"), ("0", "inf"), ("1/2", "sqrt(3)"), ("-inf", "3/2")])
    parameter = dict(zip(("name", "above", "below"), ("t", *ends), strict=True))
    if rng.random() < 0.3:
        features = rng.choice([[["t - 1"], ["1"]], [["t - 1/2"], ["t - 1/2"]], [[1], [1], [-1]]])
        claim, data = on_data(rng, features, ["t", "t - 1"], ["t^2", "2", "max([t, 1])"])
        return certified([claim], parameter=parameter, data=data)
    quantity = some(rng, TURNING, rng.randint(1, 2))
    if rng.random() < 0.25:
        claims = [{"kind": "root", "expression": quantity, "relation": "<", "printed": "9"}]
    else:
        claims = [{"quantity": f"({quantity})^2", "relation": ">=", "printed": "0"}]
        claims += [
            {"quantity": quantity, "relation": r, "printed": "0"} for r in rng.sample(["<=", ">", "!="], 2)
        ]
    return certified(claims, parameter=parameter)


def in_symbols(rng):
    p, q, r = (f"({rng.choice(DIVISORS)})" for _ in "pqr")
    quantity, printed = rng.choice(
        [
            (f"1/{p} + {r}/{q}", f"({q} + {p}*{r})/({p}*{q})"),
            (f"{p}*{q}/({p}*{r})", f"{q}/{r}"),
            (f"({p}/{q})^-2", f"{q}^2/{p}^2"),
            (f"det([[1/{p}, {r}], [{q}, {p}]])", f"1 - {q}*{r}"),
        ]
    )
    return certified([{"quantity": quantity, "printed": printed}], symbols=["a", "b"])


def of_a_kind(rng):
    """One statement, with no claim."""
    kind, dim = rng.choice(KINDS), rng.choice([1, 2, 2])
    vectors = [[rng.randint(-1, 1) for _ in range(dim)] for _ in range(dim + rng.randint(1, 3))]
    d, parts = rng.randint(2, 7), [rng.randint(1, 4) for _ in range(3)]
    bounds = [f"{rng.randint(1, 3)}*u + {rng.randint(1, 3)}*v <= {rng.randint(1, 9)}" for _ in range(2)]
    selection = {"rows": [1, 0], "weights": [rng.randint(0, 3), 1]}
    on_d, on_parts = {"d": d, "k": rng.randrange(d)}, {"parts": parts, "k": rng.randrange(3)}
    keys = {
        "output": selection,
        "ratio": selection,
        "energy": {"rows": [0]},
        "anchor-costs": {"size": dim},
        "independent": {"size": dim},
        "formula": {"expression": f"[det({[v * (3 - dim) for v in vectors[:2]]}), sum(range(1, {d})/2)]"},
        "harmonic": {"d": d, "s": rng.randint(1, d)},
        "linear-program": {
            "goal": "max",
            "variables": ["u", "v"],
            "objective": "u + 2*v",
            "constraints": bounds,
        },
        "gamma": on_d,
        "phi-max": on_d,
        "phi": on_parts,
        "allocation": on_parts,
    }.get(kind, {})
    head = {}
    if kind in ON_VECTORS and rng.random() < 0.7:
        keys |= {"vectors": str(vectors)}
    elif kind in KINDS[: KINDS.index("formula")]:
        rows = [[*v, rng.randint(-3, 3)] for v in vectors]
        head = {"data": {"rows": rows, "masses": [rng.randint(1, 3) for _ in rows]}}
    case = certified([{"kind": kind, **keys, "quantity": "count([value])", "printed": 1}], **head)
    return case and case | {"claims": []}
