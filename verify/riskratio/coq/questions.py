"""Asking Coq, of a built project, what each theorem states, what it assumes, and what its proof uses."""

import re
from collections.abc import Collection, Iterable, Mapping
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from riskratio.coq.toolchain import LIBRARY, ask, refusal
from riskratio.errors import ProofError

_CLOSED = "Closed under the global context"
# Check prints a name on a line of its own, and then its type.
_PRINTED_NAME = re.compile(r"^\S+\n(?= +: )", re.MULTILINE)


class Uses(NamedTuple):
    """The names of the project in each theorem's statement, and in the body of each name that is reached."""

    statement: Mapping[str, list[str]]
    body: Mapping[str, list[str]]

    def reached(self, names: Iterable[str], stop_at: Collection[str] = ()) -> set[str]:
        """These names and all that they use, without looking inside those of `stop_at`."""
        found: set[str] = set()
        pending = list(names)
        while pending:
            name = pending.pop()
            if name not in found:
                found.add(name)
                if name not in stop_at:
                    pending += self.body.get(name, ())
        return found


def module_of(file: str) -> str:
    """Coq's full name for a file of the project.

    >>> module_of("learner/Dot.v")
    'RiskRatio.learner.Dot'
    """
    return ".".join([LIBRARY, *file.removesuffix(".v").split("/")])


def statements(names: list[str], vocabulary: list[str], build: Path) -> list[str]:
    """The type of each theorem, as Coq prints it after the theorem's name.

    Only the modules of `vocabulary` are imported. So a notation from any other file has no effect, and a
    name from any other file shows with its module, and cannot pass for a definition that a referee read.
    """
    lines = [
        "From mathcomp Require Import all_ssreflect all_algebra.",
        _required(names),
        *(f"Require Import {module}." for module in vocabulary),
        "Local Open Scope ring_scope.",
        "Unset Printing Implicit Defensive. Set Printing Width 90. Set Printing Depth 100000.",
        *(f"Check @{name}." for name in names),
    ]
    printed = _PRINTED_NAME.split(_answer(lines, build))[1:]
    if len(printed) != len(names):
        raise refusal("our question", f"it printed {len(printed)} statements for {len(names)} theorems")
    return [text.rstrip() for text in printed]


def check_assumptions(names: list[str], build: Path) -> None:
    """Raise if a theorem rests on an axiom, or on a definition that Coq was told not to check."""
    # One question for all saves walking through the library again for each.
    everything = "".join(f"let _ := @{name} in\n" for name in names)
    lines = [_required(names), f"Definition all := {everything} tt.", "Print Assumptions all."]
    assumed = _answer(lines, build).strip()
    if assumed == _CLOSED:
        return
    if len(names) == 1:
        raise ProofError(f"{names[0]} rests on an assumption:\n{assumed}")
    half = len(names) // 2
    check_assumptions(names[:half], build)
    check_assumptions(names[half:], build)
    raise ProofError(f"the theorems rest on an assumption:\n{assumed}")


def check_in_scope(module: str, names: list[str], build: Path) -> None:
    """Raise unless importing `module` gives each of these theorems under its short name."""
    lines = [
        _required(names),
        f"Require Import {module}.",
        *(f"Goal True. constr_eq @{name.rpartition('.')[2]} @{name}. exact I. Qed." for name in names),
    ]
    _answer(lines, build)


def uses(names: list[str], build: Path) -> Uses:
    command = (files(__package__) / "Uses.v").read_text("utf-8")
    quoted = " ".join(f'"{name}"' for name in names)
    answer = _answer([command, _required(names), f"Elpi Uses {quoted}."], build)
    found: dict[str, dict[str, list[str]]] = {"SAYS": {}, "USES": {}}
    for word, rest in re.findall(rf"(SAYS|USES)((?:\s+{LIBRARY}\S+)+)", answer):
        name, *used = rest.split()
        found[word][name] = used
    if missing := [name for name in names if name not in found["SAYS"] or name not in found["USES"]]:
        raise refusal("our question", f"it did not say what {missing[0]} uses")
    return Uses(found["SAYS"], found["USES"])


def _required(names: Iterable[str]) -> str:
    modules = sorted({name.rpartition(".")[0] for name in names})
    return f"Require {' '.join(modules)}."


def _answer(lines: list[str], build: Path) -> str:
    answer = ask("\n".join(lines) + "\n", build)
    if answer.returncode:
        raise refusal("our question about the theorems", answer.stderr)
    return answer.stdout
