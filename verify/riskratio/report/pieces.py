"""A case of format 2 as cases of format 1, which the pictures can read: no pieces, and no field."""

from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from riskratio.exact.roots import root_text
from riskratio.exact.syntax import rename
from riskratio.report.drawing import Item
from riskratio.report.markup import tag
from riskratio.report.typeset import symbol, typeset

# Keys whose values are no expressions.
_LABELS = ("label", "id", "where", "kind", "name", "scope", "relation", "status", "reason")
_DEEPEST = 20


def spelled_out(value: Any, field: Item | None, depth: int = 0) -> Any:
    """With `root(...)` in place of the field's name, so that each expression has a value of its own."""
    # The checker does not read the values of a failed claim, so they may nest without end.
    if field is None or depth > _DEEPEST:
        return value
    if isinstance(value, dict):
        return {
            key: part if key in _LABELS else spelled_out(part, field, depth + 1)
            for key, part in value.items()
        }
    if isinstance(value, list):
        return [spelled_out(part, field, depth + 1) for part in value]
    return rename(value, field["name"], _root(field)) if isinstance(value, str) else value


def _root(zero: Item) -> str:
    return root_text(zero["polynomial"], zero["above"], zero["below"])


@dataclass(frozen=True)
class CasePiece:
    """`written` is the piece as the file has it. Its ends are equal if it is a point."""

    written: Item
    name: str
    above: str
    below: str
    is_point: bool

    @property
    def statements(self) -> list[Item]:
        return list(spelled_out(self.written["statements"], self.written.get("field")))

    @property
    def where(self) -> Markup:
        name = symbol(self.name)
        if self.is_point:
            return tag("span", f"{name} = ", typeset(self.above))
        return tag("span", typeset(self.above), f" < {name} < ", typeset(self.below))


def pieces_of(case: Item) -> list[CasePiece]:
    if "pieces" not in case:
        return []
    parameter, written = case["parameter"], case["pieces"]
    points = [_point(piece) for piece in written[1::2]]
    ends = [parameter["above"], *points, parameter["below"]]
    return [
        CasePiece(piece, parameter["name"], ends[(i + 1) // 2], ends[i // 2 + 1], is_point=bool(i % 2))
        for i, piece in enumerate(written)
    ]


def _point(piece: Item) -> str:
    """In a field, the number's own polynomial is shorter than its formula in the field's generator."""
    if "field" in piece and "zero" in piece:
        return _root(piece["zero"])
    return str(spelled_out(piece["at"], piece.get("field")))


def plain_cases(case: Item) -> list[Item]:
    """The whole case, or each of its pieces as a case."""
    if "pieces" not in case:
        return [spelled_out(case, case.get("field"))]
    return [{**case, "statements": piece.statements, "claims": []} for piece in pieces_of(case)]
