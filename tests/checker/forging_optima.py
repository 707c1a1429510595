"""Honest certificates of optima on small random datasets, and changes to their data, values and witnesses."""

import json
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import inf

import riskratio
from checker.by_weights import LARGEST_BUDGET, SmallData, number
from riskratio.api.results import certificate

SMALL = ["-2", "-1", "-1", "0", "0", "1", "1", "2", "3", "1/2"]


def random_data(rng):
    """Rows on a few lines, since rows in general position nearly always have the optimum 1."""
    dim = rng.choice([1, 1, 1, 2, 2, 2, 2, 2, 2, 3])
    lines = [[rng.randint(-1, 1) for _ in range(dim)] for _ in range(dim + rng.choice([0, 0, 1]))]
    rows = []
    for i in range(rng.randint(dim + 1, max(dim + 2, 4))):
        factor = rng.choice([-1, 1, 1, 2])
        rows.append([*(factor * a for a in lines[i % len(lines)]), rng.randint(-3, 3)])
    keys = {"masses": [rng.randint(1, 3) for _ in rows]} if rng.random() < 0.5 else {}
    if rng.random() < 0.3:
        keys["metric"] = [[1 + (i == j) * rng.randint(1, 2) for j in range(dim)] for i in range(dim)]
    return riskratio.Dataset(rows, **keys), dim


def honest_case(rng):
    """A case with one statement, an optimum, and the parts of its proof in the file's own words."""
    for _ in range(rng.choice([1, 20])):  # half the time, look for a proof that has trees
        data, dim = random_data(rng)
        budget = min(LARGEST_BUDGET, max(1, dim + rng.choice([-1, 0, 1, 1, 1])))
        found = riskratio.optimum(data, budget, full_rank=rng.random() < 0.3)
        (case,) = json.loads(certificate([found]))["cases"]
        (best,) = (s for s in case["statements"] if s["kind"] == "optimum")
        if best["lower"]["refutations"]:
            break
    return case | {"statements": [best], "claims": []}


@lru_cache(1000)
def known(data_text):
    data = SmallData(json.loads(data_text))
    return data, lru_cache(data.optimum)


class Forger:
    """Changes one case in place. A change that does not apply raises LookupError or ValueError."""

    def __init__(self, case, rng):
        self.rng, self.data, self.s = rng, case["data"], case["statements"][0]
        self.rows, self.lower = self.data["rows"], self.s["lower"]

    def row(self):
        return self.rng.randrange(len(self.rows))

    def change_a_cell(self):
        row = self.rng.choice(self.rows)
        row[self.rng.randrange(len(row))] = self.rng.choice(SMALL)

    def change_a_label(self):
        self.rng.choice(self.rows)[-1] = self.rng.choice(SMALL)

    def scale_a_row(self):
        i, factor = self.row(), self.rng.choice([-1, -1, 2])
        self.rows[i] = [str(factor * number(a)) for a in self.rows[i]]

    def shift_the_labels(self):
        j, factor = self.rng.randrange(len(self.rows[0])), self.rng.choice([-2, 1, 5])
        for row in self.rows:
            row[-1] = str(number(row[-1]) + factor * number(row[j]))

    def swap_two_rows(self):
        i, j = self.row(), self.row()
        self.rows[i], self.rows[j] = self.rows[j], self.rows[i]

    def add_a_row(self):
        features = self.rng.choice([self.rng.choice(self.rows)[:-1], self.rng.choices(SMALL, k=3)])
        self.rows.append([*features[: len(self.rows[0]) - 1], self.rng.choice(SMALL)])
        self.data.get("masses", []).append("1")

    def change_a_mass(self):
        self.data.setdefault("masses", ["1"] * len(self.rows))[self.row()] = self.rng.choice(SMALL[4:])

    def change_the_metric(self):
        dim, off = len(self.rows[0]) - 1, self.rng.choice(SMALL)
        self.data["metric"] = [["3" if i == j else off for j in range(dim)] for i in range(dim)]

    def change_the_budget(self):
        self.s["budget"] = self.rng.randint(1, LARGEST_BUDGET)

    def change_full_rank(self):
        self.s["full_rank"] = not self.s["full_rank"]

    def claim_only_a_bound(self):
        self.s["kind"] = "lower-bound"
        del self.s["upper"]

    def nudge_the_value(self):
        value = number(self.s["value"])
        step = self.rng.choice([-1, 1]) * Fraction(1, self.rng.choice([2, 10, 10**30]))
        self.s["value"] = self.rng.choice(["inf", "2"]) if value == inf else str(value + step)

    def change_the_selection(self):
        rows = self.rng.sample(range(len(self.rows)), self.rng.randint(1, min(len(self.rows), 3)))
        self.s["upper"] = {"rows": rows, "weights": self.rng.choices(SMALL[2:], k=len(rows))}
        self.s["kind"] = "optimum"

    def turn_the_selection_into_a_limit(self):
        rows = (self.s["upper"] or {})["rows"]
        cut = self.rng.randint(0, len(rows))
        coefficients = self.rng.choices(SMALL[3:], k=len(rows) - cut)
        self.s["upper"] = {"anchors": rows[:cut], "rows": rows[cut:], "coefficients": coefficients}
        self.s["value"] = self.rng.choice([self.s["value"], "1"])

    def drop_a_refutation(self):
        self.lower["refutations"].remove(self.rng.choice(self.lower["refutations"]))

    def move_a_refutation(self):
        moved = self.rng.choice(self.lower["refutations"]) | {
            "tree": self.rng.randrange(len(self.lower["nodes"]))
        }
        moved[self.rng.choice(["flat", "anchors"])] = sorted({self.row(), self.row()})[
            : self.rng.randint(0, 2)
        ]
        self.lower["refutations"].append(moved)

    def invent_a_leaf(self):
        """A refutation of a whole flat that looks at no ray."""
        self.lower["directions"].append(self.rng.choices(SMALL, k=len(self.rows[0]) - 1))
        self.lower["nodes"].append([len(self.lower["directions"]) - 1, []])
        flat = self.rng.choice([[self.row()], list(range(len(self.rows)))])
        self.lower["refutations"].append({"flat": flat, "anchors": [], "tree": len(self.lower["nodes"]) - 1})

    def change_a_direction(self):
        direction = self.rng.choice(self.lower["directions"])
        direction[self.rng.randrange(len(direction))] = self.rng.choice(SMALL)

    def change_a_node(self):
        self.rng.choice(self.lower["nodes"])[0] = self.rng.randrange(len(self.lower["directions"]))

    def change_a_child(self):
        children = self.rng.choice(self.lower["nodes"])[1]
        _, child = children.pop()
        if self.rng.random() < 0.5:
            children.insert(0, [self.row(), child])

    def match_the_value_to_the_selection(self):
        """The strongest forgery: the upper half of the proof is then right, so only the lower guards."""
        upper = self.s.get("upper") or {}
        weights = upper.get("weights")
        if weights:
            with suppress(
                ZeroDivisionError, IndexError
            ):  # a bad metric or a negative weight leaves no output
                self.s["value"] = str(known(json.dumps(self.data))[0].ratio(upper["rows"], weights))


CHANGES = {
    "data": [
        Forger.change_a_cell,
        Forger.change_a_label,
        Forger.scale_a_row,
        Forger.shift_the_labels,
        Forger.swap_two_rows,
        Forger.add_a_row,
        Forger.change_a_mass,
        Forger.change_the_metric,
    ],
    "value": [
        Forger.change_the_budget,
        Forger.change_full_rank,
        Forger.claim_only_a_bound,
        Forger.nudge_the_value,
    ],
    "witness": [
        Forger.change_the_selection,
        Forger.turn_the_selection_into_a_limit,
        Forger.drop_a_refutation,
        Forger.move_a_refutation,
        Forger.invent_a_leaf,
        Forger.change_a_direction,
        Forger.change_a_node,
        Forger.change_a_child,
    ],
}


def mutant_of(text, rng):
    """A case that differs from the given one, and the parts that were changed."""
    while True:
        case = json.loads(text)
        forger, parts = Forger(case, rng), set()
        for part in rng.choices(list(CHANGES), [2, 2, 3], k=rng.randint(1, 5)):
            try:
                rng.choice(CHANGES[part])(forger)
            except (LookupError, ValueError):
                continue
            parts.add(part)
        if rng.random() < 0.3:
            before = forger.s["value"]
            forger.match_the_value_to_the_selection()
            parts |= {"value"} if forger.s["value"] != before else set()
        if json.dumps(case) != text:
            return case, parts


def is_true(case):
    (s,) = case["statements"]
    data, optimum = known(json.dumps(case["data"]))
    value, best = number(s["value"]), optimum(s["budget"], s["full_rank"])
    if s["kind"] == "lower-bound":
        return value <= best
    upper = s["upper"] or {}
    if value == best and "weights" in upper:  # these state that the optimum is attained
        return (
            min(map(number, upper["weights"])) >= 0 and data.ratio(upper["rows"], upper["weights"]) == value
        )
    return value == best
