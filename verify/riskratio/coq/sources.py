"""The text of the Coq project: its files, their digest, and the theorems that they declare."""

import hashlib
import re
from collections.abc import Mapping
from pathlib import Path

PROJECT = "_CoqProject"
THEOREMS = "Theorems.v"

Sources = Mapping[str, bytes]

_COMMENT_MARK = re.compile(r'\(\*|\*\)|"[^"]*"')
_DECLARED = r"\b(?:Theorem|Lemma|Corollary|Proposition|Fact|Remark|Example)\s+([\w']+)"
_ANY_THEOREM = re.compile(_DECLARED)
_STATED_THEOREM = re.compile(_DECLARED + r"\s*:\s*(?:stated\b|~ \w+_as_printed\b)")


def read_sources(folder: Path) -> Sources:
    """Every file that a build depends on, by its path inside the folder."""
    paths = [path for path in [folder / PROJECT, *folder.rglob("*.v")] if path.is_file()]
    return dict(sorted((path.relative_to(folder).as_posix(), path.read_bytes()) for path in paths))


def digest_of(sources: Sources) -> str:
    listing = "".join(f"{hashlib.sha256(raw).hexdigest()}  {name}\n" for name, raw in sources.items())
    return hashlib.sha256(listing.encode()).hexdigest()


def without_comments(raw: bytes) -> str:
    """Coq text with its comments blanked, and all else on its line. Comments nest, and may hold strings."""
    text, pieces, depth, start = raw.decode("utf-8", "replace"), [], 0, 0
    for mark in _COMMENT_MARK.finditer(text):
        if mark[0] == "(*":
            depth += 1
            if depth == 1:
                pieces.append(text[start : mark.start()])
                start = mark.start()
        elif mark[0] == "*)" and depth:
            depth -= 1
            if depth == 0:
                pieces.append(" " + "\n" * text.count("\n", start, mark.end()))
                start = mark.end()
    return "".join(pieces) + text[start:]


def declared_theorems(sources: Sources) -> dict[str, str]:
    """The file of each theorem to record: those of Theorems.v, and those on a statement of paper/.

    The text gives only the names. What a name proves is for Coq to say.
    """
    found: dict[str, str] = {}
    for name, raw in sources.items():
        pattern = _ANY_THEOREM if name == THEOREMS else _STATED_THEOREM
        found |= dict.fromkeys(pattern.findall(without_comments(raw)), name)
    return found
