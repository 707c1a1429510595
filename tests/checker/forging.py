"""Changes to any case. A forger makes a few, and often then adopts each value that the checker computes.

A changed file whose values have been adopted is right in all that the checker recomputes. So only the other
rules can refuse it, and if none does, an oracle judges the checker's own arithmetic.
"""

import copy
import json
import re
from contextlib import ExitStack, suppress
from unittest.mock import patch

import certcheck
from certrules import claims, values
from certrules.file import check_file
from certrules.statements import kinds, optimum
from certwords.exact import exact_text
from checker.honest import DIVISORS
from checker.samples import encode, places

SMALL = ["-2", "-1", "0", "1/2", "1", "3/2", "2", "3"]
RELATIONS = ["=", "!=", "<", "<=", ">", ">=", "rounds", "truncates"]
MOST_ADOPTED = 12
# A numeral that is no exponent, and no part of a name.
NUMERAL = re.compile(r"(?<![\w^.])(?<!\^-)(?<!\^\()(?<!\^\(1/)[0-9]+(?![0-9e])")


class CaseForger:
    """Changes one case in place. A change that does not apply raises LookupError or ValueError."""

    def __init__(self, case, rng):
        self.case, self.rng = case, rng

    def parts(self):
        return self.case.get("pieces", [self.case])

    def most_parts(self):
        """All of them, since pieces must ask the same. Now and then, just one."""
        return self.parts() if self.rng.random() < 0.85 else [self.rng.choice(self.parts())]

    def reworded(self, text):
        numerals = list(NUMERAL.finditer(text))
        if numerals and self.rng.random() < 0.6:
            found = self.rng.choice(numerals)
            return (
                f"{text[: found.start()]}{abs(int(found[0]) + self.rng.choice([-1, 1]))}{text[found.end() :]}"
            )
        return self.rng.choice([f"-({text})", f"{text} + 1e-30", f"{text} - 1e-30", self.rng.choice(SMALL)])

    def change_inside(self, item):
        """One number or expression, at any depth."""
        leaves = [(path, leaf) for path, leaf in places(item) if type(leaf) in (int, str)]
        (*path, last), leaf = self.rng.choice(leaves)
        for step in path:
            item = item[step]
        item[last] = leaf + self.rng.choice([-1, 1]) if type(leaf) is int else self.reworded(leaf)

    def change_a_question(self, chapter, keys):
        n = self.rng.randrange(len(self.parts()[0][chapter]))
        first = self.parts()[0][chapter][n]
        new = {key: copy.deepcopy(first[key]) for key in keys if key in first}
        self.change_inside(new)
        for part in self.most_parts():
            part[chapter][n] |= copy.deepcopy(new)

    def change_a_claim(self):
        self.change_a_question("claims", ("quantity", "printed"))

    def change_a_statement(self):
        keys = ("expression", "vectors", "size", "d", "s", "k", "parts", "objective", "constraints")
        self.change_a_question("statements", keys)

    def change_a_relation(self):
        n, relation = self.rng.randrange(len(self.parts()[0]["claims"])), self.rng.choice(RELATIONS)
        for part in self.most_parts():
            part["claims"][n]["relation"] = relation

    def change_an_answer(self):
        part = self.rng.choice(self.parts())
        item = self.rng.choice(part["statements"] + part["claims"])
        keys = ("value", "entries", "rows", "weights", "upper", "point", "multipliers", "mixture", "computed")
        answers = {key: item[key] for key in keys if key in item}
        self.change_inside(answers)
        item |= answers

    def drop_an_entry(self):
        item = self.rng.choice(self.case["statements"])
        lists = [inner for _, inner in places(item) if type(inner) is list]
        (shorter := self.rng.choice(lists)).pop(self.rng.randrange(len(shorter)))

    def change_a_label(self):
        row = self.rng.choice(self.case["data"]["rows"])
        row[-1] = self.reworded(row[-1])

    def change_the_data(self):
        self.change_inside(self.case["data"])

    def add_a_row(self):
        data = self.case["data"]
        data["rows"].append(self.rng.choices(SMALL, k=len(data["rows"][0])))
        data.get("masses", []).append("1")

    def change_the_metric(self):
        dim, off = len(self.case["data"]["rows"][0]) - 1, self.rng.choice(SMALL)
        self.case["data"]["metric"] = [["3" if i == j else off for j in range(dim)] for i in range(dim)]

    def turn_the_goal(self):
        statement = self.rng.choice(self.case["statements"])
        statement["goal"] = {"max": "min", "min": "max"}[statement["goal"]]

    def some_zero(self):
        part = self.rng.choice(self.parts())
        return self.rng.choice(
            [item[key] for item in (part, *part["statements"]) for key in ("field", "zero") if key in item]
        )

    def move_to_a_conjugate(self):
        above = self.rng.randint(-8, 8)
        self.some_zero().update(above=f"{above}/2", below=f"{above + self.rng.choice([1, 2, 2, 5])}/2")

    def give_the_polynomial_a_factor(self):
        zero, root = self.some_zero(), self.rng.choice(SMALL)
        pairs = zip(["0", *zero["polynomial"]], [*zero["polynomial"], "0"], strict=True)
        zero["polynomial"] = [f"{a} - ({root})*({b})" for a, b in pairs]

    def change_the_polynomial(self):
        self.change_inside(self.some_zero()["polynomial"])

    def change_a_witness(self):
        witnesses = self.rng.choice(self.parts())["witnesses"]
        witness, other = self.rng.choice(witnesses), self.rng.choice(witnesses)
        witness["value"] = self.rng.choice(
            [f"-({witness['value']})", other["value"], self.reworded(witness["value"])]
        )

    def shuffle_the_witnesses(self):
        self.rng.shuffle(self.rng.choice(self.parts())["witnesses"])

    def move_an_end(self):
        end = self.rng.choice(["above", "below"])
        self.case["parameter"][end] = self.rng.choice([*SMALL, "-inf" if end == "above" else "inf"])

    def move_a_point(self):
        point = self.rng.choice(self.case["pieces"][1::2])
        point["at"] = self.rng.choice([*SMALL, f"-({point['at']})"])
        if self.rng.random() < 0.5:
            point.pop("zero", None)

    def drop_pieces(self):
        pieces = self.case["pieces"]
        start = self.rng.randrange(1, len(pieces))
        del pieces[start : start + self.rng.choice([1, 2, 2])]

    def swap_two_points(self):
        pieces = self.case["pieces"]
        i, j = self.rng.sample(range(1, len(pieces), 2), 2)
        pieces[i], pieces[j] = pieces[j], pieces[i]

    def cut_a_piece(self):
        if "pieces" not in self.case:
            keys = [key for key in ("field", "witnesses", "statements", "claims") if key in self.case]
            self.case["pieces"] = [{key: self.case.pop(key) for key in keys}]
        pieces = self.case["pieces"]
        n = self.rng.randrange(0, len(pieces), 2)
        pieces[n:n] = [copy.deepcopy(pieces[n]), copy.deepcopy(pieces[n]) | {"at": self.rng.choice(SMALL)}]

    def drop_a_divisor(self):
        self.case["nonzero"].remove(self.rng.choice(self.case["nonzero"]))

    def change_a_divisor(self):
        listed, other = self.case["nonzero"], self.rng.choice(DIVISORS)
        n = self.rng.randrange(len(listed))
        listed[n] = self.rng.choice([other, f"({listed[n]})*({other})", self.reworded(listed[n])])

    def list_a_divisor(self):
        listed = self.case.setdefault("nonzero", [])
        listed.insert(self.rng.randint(0, len(listed)), self.rng.choice(DIVISORS))

    def divide_by_more(self):
        claim, divisor = self.rng.choice(self.case["claims"]), self.rng.choice(DIVISORS)
        claim["quantity"] = f"({claim['quantity']})*({divisor})/({divisor})"

    def print_what_was_computed(self):
        claim = self.rng.choice(self.case["claims"])
        claim["printed"] = str(claim["computed"])


F = CaseForger
OF_CLAIMS = [F.change_a_claim, F.change_a_relation, F.change_an_answer]
OF_NUMBERS = [
    F.move_to_a_conjugate,
    F.give_the_polynomial_a_factor,
    F.change_the_polynomial,
    F.change_a_witness,
]
OF_FIELDS = [*OF_CLAIMS, *OF_NUMBERS, F.shuffle_the_witnesses, F.change_a_label]
OF_PIECES = [*OF_CLAIMS, *OF_NUMBERS, F.change_a_statement, F.change_a_label]
OF_PIECES += 2 * [F.move_an_end, F.move_a_point, F.drop_pieces, F.swap_two_points]
OF_PIECES += 3 * [F.cut_a_piece]
OF_QUOTIENTS = [*OF_CLAIMS, F.drop_a_divisor, F.change_a_divisor, F.list_a_divisor, F.divide_by_more]
OF_QUOTIENTS += [F.print_what_was_computed]
OF_KINDS = [F.change_a_statement, F.change_an_answer, F.drop_an_entry, F.turn_the_goal]
OF_KINDS += [F.change_the_data, F.add_a_row, F.change_the_metric]


def forged(changes, text, rng):
    """A case that differs from the given one, and whether it adopted the checker's values."""
    while True:
        case = json.loads(text)
        forger = CaseForger(case, rng)
        for change in rng.choices(changes, k=rng.choice([1, 1, 2, 3])):
            with suppress(LookupError, ValueError):
                change(forger)
        adopted = rng.random() < 0.6 and json.dumps(case) != text and adopt(case)
        if json.dumps(case) != text:
            return case, {"values"} if adopted else set()


def as_json(value):
    if isinstance(value, list):
        return list(map(as_json, value))
    return "inf" if value is values.INF else exact_text(value)


def adopt(case):
    """Write the checker's value over each that it disagrees with. Returns whether there was one."""
    for count in range(MOST_ADOPTED):
        found = first_disagreement(case)
        if found is None:
            return count > 0
        item, value = found
        if "entries" in item:
            item["entries"] = [{"rows": list(map(int, rows)), "value": each} for rows, each in value]
        else:
            item["value" if "kind" in item else "computed"] = value
    return True


def first_disagreement(case):
    computed = []

    def agree(found, stated):
        computed.append(found)
        values.agree(found, stated)
        computed.pop()

    raw = encode(case, 2)
    try:
        with ExitStack() as stack:
            for module in (claims, kinds, optimum):
                stack.enter_context(patch.object(module, "agree", agree))
            check_file(raw, certcheck.limits_for(len(raw)))
    except certcheck.Refused as refusal:
        if computed:
            place = next(each for each in refusal.places if each.what in ("statement", "claim"))
            part = case.get("pieces", [case])[refusal.piece or 0]
            items = part[f"{place.what}s"]
            return next(i for i in items if i.get("name", i.get("id")) == place.which.item), as_json(
                computed[0]
            )
    return None
