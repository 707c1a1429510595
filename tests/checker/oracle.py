"""What a certificate states, recomputed by sympy and brute force. No proof is read, and no code is shared."""

import ast
import operator
import re
from functools import cache, reduce
from itertools import combinations

import sympy as sp
from sympy.utilities.iterables import partitions

OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: lambda a, e: a**e if e.is_Integer else sp.real_root(a, e.q) ** e.p,
}
ON_VECTORS = ("circuits", "spanning-sets", "generated", "extreme", "incidence", "overlaps", "cover")
ON_VECTORS += ("independent",)
COMPARISONS = {"!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def tidy(a):
    return a if a.is_Rational or a is sp.oo else sp.expand(sp.radsimp(sp.cancel(a)))


def same(a, b):
    """Equal. Irrational numbers count as equal when they agree to 100 digits."""
    if type(a) is dict and type(b) is dict:
        return list(a) == list(b) and same(list(a.values()), list(b.values()))
    if type(a) is list and type(b) is list:
        return len(a) == len(b) and all(map(same, a, b))
    if a == b or not all(isinstance(c, sp.Expr) and c is not sp.oo for c in (a, b)):
        return a == b
    gap = sp.cancel(a - b)
    if gap.is_Rational or gap.free_symbols:
        return sp.expand(gap) == 0
    return abs(sp.N(a, 120) - sp.N(b, 120)) < sp.Rational(1, 10**100)


def only_zero(coefficients, low, high):
    """Of a polynomial with rational coefficients, or nan if it has none or several between the ends."""
    zeros = {z for z in sp.Poly(coefficients[::-1], sp.Dummy()).real_roots() if low < z < high}
    return zeros.pop() if len(zeros) == 1 else sp.nan


def broadcast(function, *operands):
    lists = [a for a in operands if isinstance(a, list)]
    if not lists:
        return tidy(function(*operands))
    columns = [a if isinstance(a, list) else [a] * len(lists[0]) for a in operands]
    return [broadcast(function, *row) for row in zip(*columns, strict=True)]


FUNCTIONS = {
    "N": sp.Rational,
    "sqrt": lambda a: broadcast(sp.sqrt, a),
    "cos": lambda a: broadcast(sp.cos, a),
    "sin": lambda a: broadcast(sp.sin, a),
    "root": only_zero,
    "floor": lambda a: broadcast(sp.floor, a),
    "range": lambda a, b: list(sp.Range(a, b + 1)),
    "count": lambda a: sp.Integer(len(a)),
    "sum": lambda a: reduce(lambda p, q: broadcast(operator.add, p, q), a),
    "min": min,
    "max": max,
    "where": lambda a, b: [sp.Integer(i) for i, c in enumerate(a) if c == b],
    "det": lambda a: tidy(sp.Matrix(a).det()),
    "solve": lambda a, b: [tidy(c) for c in sp.Matrix(a).T.inv() * sp.Matrix(b)],
}


def evaluate(item, names):
    def pick(a, i):
        return [pick(a, j) for j in i] if isinstance(i, list) else a[i]

    def walk(node):
        match node:
            case ast.Constant(value=numeral):
                return numeral
            case ast.Name(id=name):
                return names[name] if name in names else {"inf": sp.oo, "pi": sp.pi}[name]
            case ast.List(elts=items):
                return [walk(a) for a in items]
            case ast.UnaryOp(op=op, operand=a):
                return broadcast(operator.neg if isinstance(op, ast.USub) else operator.pos, walk(a))
            case ast.BinOp(left=a, op=op, right=b):
                return broadcast(OPERATORS[type(op)], walk(a), walk(b))
            case ast.Subscript(value=a, slice=i):
                return pick(walk(a), walk(i))
        return FUNCTIONS[node.func.id](*map(walk, node.args))

    if isinstance(item, list):
        return [evaluate(a, names) for a in item]
    source = re.sub(r"\b\d+(\.\d+)?(e[+-]?\d+)?", r"N('\g<0>')", str(item)).replace("^", "**")
    return walk(ast.parse(source.strip(), mode="eval").body)


def written(value):
    if isinstance(value, list | tuple):
        return [written(a) for a in value]
    return "inf" if value is sp.oo else str(value).replace("**", "^")


def stack(vectors, length):
    return sp.Matrix(len(vectors), length, [a for v in vectors for a in v])


def rank(vectors):
    return sp.Matrix(vectors).rank(simplify=tidy) if vectors else 0


def dot(u, v):
    return tidy(sp.Add(*(a * b for a, b in zip(u, v, strict=True))))


def subsets(items, sizes):
    return [list(c) for size in sizes for c in combinations(items, size)]


class Data:
    def __init__(self, item, names):
        rows = evaluate(item["rows"], names)
        self.x, self.y = [row[:-1] for row in rows], [row[-1] for row in rows]
        self.all, self.dim = list(range(len(rows))), len(self.x[0])
        self.mass = evaluate(item.get("masses", ["1"] * len(rows)), names)
        self.p = [p / sum(self.mass) for p in self.mass]
        self.metric = sp.Matrix(evaluate(item["metric"], names)) if "metric" in item else sp.eye(self.dim)
        self.rank = cache(lambda *rows: rank([self.x[i] for i in rows]))
        self.fit, self.escapes = cache(self.fit), cache(self.escapes)
        self.best = self.output(self.all, self.p)
        self.r = self.residuals(self.best)

    def least(self, spanning, rows, weights, anchors=()):
        """Lagrange's equations, in the coordinates w = M^-1 sum c_i x_i over the spanning rows."""
        basis = self.metric.inv() * stack([self.x[i] for i in spanning], self.dim).T
        fitted, held = (stack([self.x[i] for i in part], self.dim) * basis for part in (rows, anchors))
        weighted = fitted.T * sp.diag(*weights)
        system = (weighted * fitted).row_join(held.T).col_join(held.row_join(sp.zeros(len(anchors))))
        target = (weighted * sp.Matrix([self.y[i] for i in rows])).col_join(
            stack([[self.y[i]] for i in anchors], 1)
        )
        if not system:
            return [sp.S.Zero] * self.dim
        try:
            solution, free = system.gauss_jordan_solve(target)
        except ValueError:
            return None
        return [tidy(a) for a in basis * solution.subs(dict.fromkeys(free, 0))[: len(spanning), :]]

    def output(self, rows, weights):
        return self.least([i for i, a in zip(rows, weights, strict=True) if a], rows, weights)

    def fit(self, flat, anchors):
        return self.least(flat, self.all, self.p, anchors)

    def residuals(self, w):
        return [tidy(y - dot(x, w)) for x, y in zip(self.x, self.y, strict=True)]

    def loss(self, w):
        return dot(self.p, [r * r for r in self.residuals(w)])

    def ratio(self, w):
        if w is None:
            return sp.oo
        least, loss = self.loss(self.best), self.loss(w)
        return tidy(loss / least) if least else sp.oo if loss else sp.S.One

    def flat(self, rows):
        return tuple(i for i in self.all if self.rank(*sorted({*rows, i})) == self.rank(*rows))

    def energy(self, rows):
        return tidy(sum(self.p[i] * self.r[i] ** 2 for i in self.flat(rows)) / self.loss(self.best))

    def escapes(self, flat, anchors):
        """Up to scale, each direction that is 0 on a hyperplane of the flat that holds the anchors."""
        dim, found = self.rank(*flat), {}
        for rows in subsets(flat, [dim - 1 - len(anchors)] if dim > len(anchors) else []):
            plane = sorted({*rows, *anchors})
            if self.rank(*plane) == dim - 1:
                normals = stack([self.x[i] for i in plane], self.dim).nullspace()
                found[self.flat(plane)] = next(u for u in normals if any(dot(u, self.x[i]) for i in flat))
        return [list(side * u) for u in found.values() for side in (1, -1)]

    def candidates(self, budget, full_rank):
        """Each candidate within the budget, with its ratio and its gradients."""
        flats = {self.flat(rows) for rows in subsets(self.all, range(min(budget, self.dim) + 1))}
        for flat in sorted(f for f in flats if f and (not full_rank or len(f) == len(self.all))):
            for anchors in map(tuple, subsets(flat, range(self.rank(*flat) + 1))):
                if self.rank(*anchors) == len(anchors):
                    w = self.fit(flat, anchors)
                    r = self.residuals(w)
                    yield flat, anchors, self.ratio(w), {i: [r[i] * a for a in self.x[i]] for i in flat}

    def optimum(self, budget, full_rank):
        for flat, anchors, ratio, gradients in sorted(self.candidates(budget, full_rank), key=lambda c: c[2]):
            against = [{i for i in flat if dot(u, gradients[i]) < 0} for u in self.escapes(flat, anchors)]
            if any(all(a & set(t) for a in against) for t in subsets(flat, range(budget - len(anchors) + 1))):
                return ratio
        return sp.oo


def combination(target, vectors):
    """The coefficients of the target on these vectors, if they are independent and there are any."""
    kernel = sp.Matrix([*vectors, target]).T.nullspace()
    return list(-kernel[0] / kernel[0][-1])[:-1] if len(kernel) == 1 and kernel[0][-1] else None


def on_vectors(s, vectors, dim):
    everything = range(len(vectors))

    def pick(rows):
        return [vectors[i] for i in rows]

    def made_of(target, rows, sizes):
        found = (combination(target, pick(c)) for c in subsets(rows, sizes))
        return any(c and min(c) > 0 for c in found)

    def spans(rows):
        opposites = ([-a for a in vectors[i]] for i in rows)
        return rank(pick(rows)) == dim and all(made_of(v, rows, range(1, dim + 1)) for v in opposites)

    nonzero = [i for i in everything if any(vectors[i])]
    if s["kind"] == "independent":
        return [c for c in subsets(everything, [s["size"]]) if rank(pick(c)) == len(c)]
    if s["kind"] in ("generated", "extreme"):
        sizes = [dim] if s["kind"] == "generated" else range(1, dim + 1)
        made = [i for i in nonzero if made_of(vectors[i], [j for j in nonzero if j != i], sizes)]
        return made if s["kind"] == "generated" else [i for i in nonzero if i not in made]
    if s["kind"] == "spanning-sets":
        levels = ([c for c in subsets(nonzero, [size]) if spans(c)] for size in range(2 * dim + 1))
        return next((level for level in levels if level), [])
    sets = subsets(nonzero, range(2, dim + 2))
    circuits = sorted(c for c in sets if made_of([-a for a in vectors[c[0]]], c[1:], [len(c) - 1]))
    if s["kind"] == "circuits":
        return circuits
    if s["kind"] == "overlaps":
        return [rank(pick(a + b)) for a, b in combinations(circuits, 2) if set(a) & set(b)]
    flats = {tuple(i for i in everything if rank(pick([*c, i])) < len(c)): len(c) - 1 for c in circuits}
    if s["kind"] == "incidence":
        return [sum(i in flat for flat in flats) for i in everything]
    covers = [c for c in subsets(flats, range(len(flats) + 1)) if set(nonzero) <= set().union(*c)]
    return [
        min(map(len, covers), default=sp.oo),
        min((sum(map(flats.get, c)) for c in covers), default=sp.oo),
    ]


def on_data(s, data, names):
    rows = s.get("rows", data.all)
    weights = evaluate(s["weights"], names) if "weights" in s else data.p
    match s["kind"]:
        case "rank":
            return data.rank(*rows)
        case "minimizer":
            return data.best
        case "residuals":
            return data.r
        case "loss":
            return data.loss(data.best)
        case "moment":
            features = sp.Matrix([data.x[i] for i in rows])
            return (features.T * sp.diag(*weights) * features).applyfunc(tidy).tolist()
        case "output":
            return data.output(rows, weights)
        case "ratio":
            return data.ratio(data.output(rows, weights)) if len(rows) <= s["budget"] else None
        case "held-out":
            outputs = [data.output(rows, [p * int(j != i) for j, p in enumerate(data.p)]) for i in rows]
            return [[data.residuals(w)[i] for i, w in enumerate(outputs)], list(map(data.ratio, outputs))]
        case "energy":
            return data.energy(rows)
        case "plane-energies":
            triples = [c for c in recompute({"kind": "circuits"}, data, names) if len(c) == 3]
            planes = {tuple(i for i in data.flat(c) if any(data.x[i])): data.energy(c) for c in triples}
            return dict(sorted(planes.items()))
        case "anchor-costs":
            return {c: data.ratio(data.fit(tuple(rows), c)) - 1 for c in combinations(rows, s["size"])}
    return data.optimum(s["budget"], s["full_rank"])


def best_vertex(objective, slacks, variables):
    """The maximum of a linear program, over the vertices of its part within a large box."""
    slacks, values = [*slacks, *variables, 10**6 - sum(variables)], []
    for tight in combinations(slacks, len(variables)):
        matrix, target = sp.linear_eq_to_matrix(tight, variables)
        if matrix.det():
            point = dict(zip(variables, matrix.LUsolve(target), strict=True))
            values += [objective.subs(point)] if all(a.subs(point) >= 0 for a in slacks) else []
    return max(values)


def phi(parts, k):
    sets = subsets(parts, range(k + 1, len(parts) + 1))
    return max((len(c) - k) / sum(sp.Rational(1, r) for r in c) for c in sets)


def recompute(s, data, names):
    kind = s["kind"]
    if kind in ON_VECTORS:
        if "vectors" in s:
            vectors = evaluate(s["vectors"], names)
            return on_vectors(s, vectors, len(vectors[0]))
        return on_vectors(s, broadcast(operator.mul, data.r, data.x), data.rank(*data.all))
    if kind == "formula":
        return evaluate(s["expression"], names)
    if kind in ("phi", "allocation"):  # the paper proves these equal
        return phi(s["parts"], s["k"])
    if kind == "linear-program":
        variables = sp.symbols(s["variables"])
        known, side = (
            names | dict(zip(s["variables"], variables, strict=True)),
            1 if s["goal"] == "max" else -1,
        )
        slacks = [b - a for a, b in evaluate(s["constraints"], known)]
        return side * best_vertex(side * evaluate(s["objective"], known), slacks, variables)
    if "d" not in s:
        return on_data(s, data, names)
    shapes = [[r for r, count in p.items() for _ in range(count)] for p in partitions(s["d"])]
    sums = [(len(parts), sum(sp.Rational(1, r) for r in parts)) for parts in shapes]
    if kind == "harmonic":
        return min(h for count, h in sums if count == s["s"])
    if kind == "gamma":
        return max((count - s["k"]) / h for count, h in sums)
    return max(phi(parts, s["k"]) for parts in shapes if len(parts) > s["k"])


def holds(a, relation, printed, names):
    def ordered(c):
        return sorted(map(ordered, c)) if isinstance(c, list) else c

    def entrywise(p, q):
        if isinstance(p, list):
            return all(map(entrywise, p, q if isinstance(q, list) else [q] * len(p)))
        return same(p, q) if relation == "=" else COMPARISONS[relation](p, q)

    b, unit = evaluate(printed, names), sp.Rational(1, 10 ** len(printed.partition(".")[2]))
    if relation == "sets":
        return ordered(a) == ordered(b)
    if relation == "rounds":
        return abs(a - b) <= unit / 2
    if relation == "truncates":
        return sp.sign(a) * sp.floor(abs(a) / unit) * unit == b
    return entrywise(a, b) and not (isinstance(b, list) and len(a) != len(b))


def field_of(case):
    """The name of theta with its value. Witnesses are proofs, and are not read."""
    if "field" not in case:
        return {}
    field = case["field"]
    return {field["name"]: only_zero(*(evaluate(field[key], {}) for key in ("polynomial", "above", "below")))}


def pieces_of(case):
    """Each piece as a case. An open one reaches to the nearest points, whatever lies between in the list."""
    whole = {key: part for key, part in case.items() if key != "pieces"}
    points = [evaluate(piece["at"], field_of(piece)) if "at" in piece else None for piece in case["pieces"]]
    ends = [evaluate(case["parameter"][end], field_of(case["pieces"][0])) for end in ("above", "below")]
    for n, piece in enumerate(case["pieces"]):
        before = [at for at in (ends[0], *points[: n + 1]) if at is not None]
        after = [at for at in (*points[n:], ends[1]) if at is not None]
        yield whole | piece | {"ends": (before[-1], after[0])}


def settings(case):
    """Values for the parameter: near each end, and between the ends."""
    names = field_of(case)
    if "parameter" not in case:
        return [names | {name: sp.Symbol(name) for name in case.get("symbols", [])}]
    low, high = case.get("ends") or (evaluate(case["parameter"][end], names) for end in ("above", "below"))
    if "at" in case:
        return [names | {case["parameter"]["name"]: low}]
    low, high = (sp.Rational(sp.N(end, 60)) for end in (max(low, -1000), min(high, 1000)))
    shares = (sp.Rational(1, 10**40), sp.S.Half, 1 - sp.Rational(1, 10**40))
    return [names | {case["parameter"]["name"]: low + share * (high - low)} for share in shares]


def only_root(s, parameter, names):
    t = sp.Symbol("t")
    low, high = (evaluate(parameter[end], names) for end in ("above", "below"))
    top = sp.fraction(sp.together(evaluate(s["expression"], names | {parameter["name"]: t})))[0]
    zeros = {z for z in sp.Poly(top, t).real_roots() if low < z < high}
    return same(list(zeros), [evaluate(s["value"], names)])


def is_true(case, only=None):
    """Whether all claims hold, and all statements too, or `only` those at the given positions."""
    if "pieces" in case:
        return all(is_true(piece, only) for piece in pieces_of(case))
    for names in settings(case):
        data = Data(case["data"], names) if "data" in case else None
        names |= {"x": data.x, "y": data.y, "mass": data.mass} if data else {}
        for number, s in enumerate(case["statements"]):
            entries = {tuple(e["rows"]): evaluate(e["value"], names) for e in s.get("entries", [])}
            stated = evaluate(s["value"], names) if "value" in s else entries
            if only is not None and number not in only:
                right = True
            elif s["kind"] == "root":
                right = only_root(s, case["parameter"], names)
            else:
                truth = recompute(s, data, names)
                right = truth >= stated if s["kind"] == "lower-bound" else same(truth, stated)
                if "weights" in (s.get("upper") or {}):  # these state that the optimum is attained
                    right &= same(on_data(s | s["upper"] | {"kind": "ratio"}, data, names), stated)
            if not right:
                return False
            names[s["name"]] = stated if "value" in s else list(entries.values())
        for c in case["claims"]:
            quantity = evaluate(c["quantity"], names)
            if not same(quantity, evaluate(c["computed"], names)):
                return False
            if not holds(quantity, c["relation"], c["printed"], names):
                return False
    return True


def refutations(data, budget, full_rank, value):
    """A `lower` witness. A candidate that is feasible is left out, so a false value gets the best try."""
    directions, nodes, found = [], [], []

    def position(table, item):
        table += [] if item in table else [item]
        return table.index(item)

    def tree(signs, chosen, skipped, left):
        escapes = [(u, against) for u, against in signs if not against & chosen]
        if not escapes:
            return None
        u, against = min(escapes, key=lambda escape: len(escape[1] - skipped))
        due = sorted(against - skipped) if left else []
        children = [
            [i, tree(signs, chosen | {i}, skipped | set(due[:k]), left - 1)] for k, i in enumerate(due)
        ]
        if any(child is None for _, child in children):
            return None
        return position(nodes, [position(directions, written(u)), children])

    for flat, anchors, ratio, gradients in data.candidates(budget, full_rank):
        if ratio < value and data.rank(*flat) < budget:
            escapes = data.escapes(flat, anchors)
            # Two gradients are on one ray exactly when no hyperplane through the anchors tells them apart.
            rays = {tuple(sp.sign(dot(u, gradients[i])) for u in escapes): i for i in flat}
            signs = [(u, {i for ray, i in rays.items() if ray[k] < 0}) for k, u in enumerate(escapes)]
            if (top := tree(signs, set(), set(), budget - len(anchors))) is not None:
                found.append({"flat": list(flat), "anchors": list(anchors), "tree": top})
    return {"directions": directions, "nodes": nodes, "refutations": found}
