"""Whether a TeX source has the numbered statements that we checked, by digests of their text.

    python -m riskratio.paper.digests PAPER.tex

takes a new version of the paper as the checked one, and rewrites digests.toml.
"""

import hashlib
import re
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

from riskratio.paper.constants import StatedTheorem
from riskratio.paper.source import Source, read_source
from riskratio.paper.statements import ListedStatement, checked_paper, listed_statements

_KINDS = "theorem|lemma|proposition|corollary|definition|remark|conjecture"
_OPENING = re.compile(rf"\\begin\s*\{{({_KINDS})\}}")
_TITLE = re.compile(r"\A[\s~]*\[[^\]]*\]")
_LABEL = re.compile(r"\\label\s*\{([^{}]*)\}")
_CITED_FORMULA = re.compile(r"\\eqref\s*\{([^{}]*)\}")
_MACRO = re.compile(r"\\(?:(?:re)?newcommand|DeclareMathOperator)\*?\s*\{?(\\[A-Za-z]+)\}?(.*)")
# A command, a word or any other mark. Spaces, ties and blanked comments only separate these.
_TOKEN = re.compile(r"\\?[A-Za-z]+|[^\s~]")


class _Printed(NamedTuple):
    label: str | None
    line: int
    digest: str


def compare_statements(source: Source) -> list[StatedTheorem]:
    """Each statement that we list, and then each that only the source has."""
    printed, found = _printed_statements(source), []
    for statement in listed_statements():
        if digest := checked_paper()["statements"].get(statement.label):
            label, number = statement.label, statement.number
            match = _take(statement, digest, printed)
            if match is None:
                found.append(StatedTheorem(label, number, None, "missing", "the paper no longer has it"))
            elif match.digest != digest:
                reason = "its text, or a formula that it cites, is not the one that we checked"
                found.append(StatedTheorem(label, number, match.line, "changed", reason))
            else:
                found.append(StatedTheorem(label, number, match.line, "same", ""))
    reason = "we have not checked this statement"
    return found + [StatedTheorem(new.label or "", None, new.line, "new", reason) for new in printed]


def _take(statement: ListedStatement, digest: str, printed: list[_Printed]) -> _Printed | None:
    """Remove from `printed` the statement with this label, or else with this text."""
    matches = [each for each in printed if each.label == statement.label]
    matches += [each for each in printed if each.digest == digest]
    if _is_unlabelled(statement):
        matches += [each for each in printed if each.label is None]
    if not matches:
        return None
    printed.remove(matches[0])
    return matches[0]


def _is_unlabelled(statement: ListedStatement) -> bool:
    """We name such a statement by its number, as in remark-30."""
    return ":" not in statement.label


def _printed_statements(source: Source) -> list[_Printed]:
    macros = {match[1]: match[2] for match in _MACRO.finditer(source.text)}
    formulas = cache(source.statement)

    def digest(kind: str, body: str) -> str:
        """Hash the text, the formulas that it cites and the macros that it calls, whatever the spacing."""
        cited = [formulas(name) for name in _CITED_FORMULA.findall(body)]
        text = " ".join([kind, body, *(source.text[span.start : span.stop] for span in cited if span)])
        tokens = _TOKEN.findall(_LABEL.sub(" ", text))
        meanings = [
            token for name in sorted(macros.keys() & tokens) for token in _TOKEN.findall(macros[name])
        ]
        return hashlib.sha256(" ".join(tokens + meanings).encode()).hexdigest()[:32]

    openings = list(_OPENING.finditer(source.text))
    ends = [opening.start() for opening in openings[1:]] + [len(source.text)]
    found = []
    for opening, end in zip(openings, ends, strict=False):
        body = re.split(rf"\\end\s*\{{{opening[1]}\}}", source.text[opening.end() : end])[0]
        body = _TITLE.sub("", body)
        label = _LABEL.search(body)
        line = source.line(opening.start())
        found.append(_Printed(label[1] if label else None, line, digest(opening[1], body)))
    for statement in listed_statements():
        if statement.label.startswith("eq:") and (span := formulas(statement.label)):
            body = source.text[span.start : span.stop]
            found.append(_Printed(statement.label, source.line(span.start), digest("formula", body)))
    return found


def listing(path: Path) -> str:
    """The text of digests.toml for this source, whose statements must be those of statements.toml."""
    printed = _printed_statements(read_source(path))
    unlabelled = iter(statement.label for statement in listed_statements() if _is_unlabelled(statement))
    lines = [
        "# The version of the paper that we checked. digests.py writes this file, and says how.",
        f'source = "{hashlib.sha256(path.read_bytes()).hexdigest()}"',
        "",
        "[statements]",
        *(f'"{each.label or next(unlabelled)}" = "{each.digest}"' for each in printed),
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(__file__).with_suffix(".toml").write_text(listing(Path(sys.argv[1])), "utf-8")
