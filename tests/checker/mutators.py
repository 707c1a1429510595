"""Small changes to the kernel's source: one for each side of each comparison, constant and condition."""

import ast
import copy
from collections import Counter
from functools import partial
from typing import NamedTuple

SWAPS = {ast.Lt: ast.LtE, ast.Gt: ast.GtE, ast.Eq: ast.NotEq, ast.Is: ast.IsNot, ast.In: ast.NotIn}
SWAPS |= {after: before for before, after in SWAPS.items()}
OTHER_FUNCTION = {"all": "any", "any": "all", "min": "max", "max": "min"}
# These return nothing and can only stop a file, so their arguments are left alone.
METER = {"spend", "pay", "keep", "within"}


class Mutant(NamedTuple):
    """`lines` is None if the change takes effect on import. `apply` gives the changed top-level statement."""

    name: str
    lines: range | None
    position: int
    apply: object


def called(node):
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else None


def altered(node, **fields):
    node = copy.copy(node)
    vars(node).update(fields)
    return node


def replacements(node, parent, field):
    match node:
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                yield altered(node, ops=[*ops[:i], SWAPS[type(op)](), *ops[i + 1 :]])
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + step) for step in (1, -1))
        case ast.BoolOp(values=values):
            for i in range(len(values)):
                rest = values[:i] + values[i + 1 :]
                yield altered(node, values=rest) if len(rest) > 1 else rest[0]
        case ast.Set(elts=members) if len(members) > 1:
            yield from (altered(node, elts=members[:i] + members[i + 1 :]) for i in range(len(members)))
        case ast.Call() if called(node) in OTHER_FUNCTION:
            yield altered(node, func=ast.Name(OTHER_FUNCTION[called(node)], ast.Load()))
        case ast.Expr(value=ast.Call()) | ast.Raise():
            # This drops each `need`, and each call of a rule.
            yield ast.Pass()
    if field in ("test", "ifs") and not isinstance(node, ast.Constant):
        yield ast.Constant(False)
        if not isinstance(parent, ast.While):
            yield ast.Constant(True)


def walk(node, path=(), chain=()):
    """Each node that may change, with the steps that lead to it and the nodes on the way."""
    for field, content in ast.iter_fields(node):
        for i, child in enumerate(content) if isinstance(content, list) else [(None, content)]:
            if not isinstance(child, ast.AST) or field in ("annotation", "returns"):
                continue
            if called(getattr(child, "value", None)) in METER:
                continue
            yield child, (*path, (field, i)), (*chain, node)
            yield from walk(child, (*path, (field, i)), (*chain, node))


def replaced(node, path, new):
    if not path:
        return ast.fix_missing_locations(ast.copy_location(copy.copy(new), node))
    (field, i), content = path[0], getattr(node, path[0][0])
    if i is None:
        return altered(node, **{field: replaced(content, path[1:], new)})
    return altered(node, **{field: [*content[:i], replaced(content[i], path[1:], new), *content[i + 1 :]]})


def short(node):
    """Without the message of a refusal, which would only make the name long."""
    if isinstance(node, ast.Expr) and called(node.value) == "need":
        return f"need({ast.unparse(node.value.args[0])})"
    return "raise" if isinstance(node, ast.Raise) else ast.unparse(node)


def description(node, path, chain, new):
    """A constant is named by what stands around it."""
    up = 0
    while isinstance(node, ast.Constant | ast.UnaryOp | ast.Slice) and up < 2:
        parent = chain[-1 - up]
        is_minus = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub)
        if isinstance(parent, ast.If | ast.While) or (isinstance(node, ast.UnaryOp) and not is_minus):
            break
        node, up = parent, up + 1
    return f"{short(node)} => {short(replaced(node, path[len(path) - up :], new))}"


def mutants(label, source):
    tree, seen = ast.parse(source), Counter()
    for node, path, chain in walk(tree):
        scopes = [each for each in chain if isinstance(each, ast.FunctionDef | ast.ClassDef)]
        in_function = any(
            isinstance(each, ast.FunctionDef) and step[0] == "body"
            for each, step in zip(chain, path, strict=True)
        )
        for new in replacements(node, chain[-1], path[-1][0]):
            name = f"{label} {'.'.join(each.name for each in scopes)}: {description(node, path, chain, new)}"
            seen[name] += 1
            statement = next(each for each in (node, *chain[::-1]) if isinstance(each, ast.stmt))
            yield Mutant(
                name if seen[name] == 1 else f"{name} #{seen[name]}",
                range(statement.lineno, node.end_lineno + 1) if in_function else None,
                path[0][1],
                partial(replaced, tree.body[path[0][1]], path[1:], new),
            )
