"""Fuzzing, for callers."""

import os
from collections.abc import Sequence
from difflib import get_close_matches
from functools import partial
from pathlib import Path

from riskratio.errors import InputError
from riskratio.exact.text import shorten
from riskratio.fuzzing.campaign import Entry, entries_of
from riskratio.fuzzing.statement import lemma as lemma
from riskratio.lemmas.registry import ALIASES, STATEMENTS, named


def entries_for(targets: Sequence[str]) -> list[Entry]:
    """Statements by name or by file. With no target, all of the toolkit's own, the false ones as controls."""
    if not targets:
        return [_entry(name, control=statement.false) for name, statement in STATEMENTS.items()]
    entries: dict[tuple[Path | None, str], Entry] = {}
    for target in targets:
        if target in STATEMENTS or target in ALIASES:
            entries |= {(None, name): _entry(name) for name in ALIASES.get(target, [target])}
        elif target.lower().endswith(".py") or (target and os.path.exists(target)):
            file = Path(target)
            entries |= {(file.resolve(), entry.statement.name): entry for entry in entries_of(file)}
        else:
            near = get_close_matches(shorten(target), [*STATEMENTS, *ALIASES], 1)
            hint = f"did you mean {near[0]!r}?" if near else "--list shows the names"
            raise InputError(f"{shorten(target)!r} is neither a statement nor a file; {hint}")
    return list(entries.values())


def _entry(name: str, *, control: bool = False) -> Entry:
    return Entry(named(name), partial(named, name), control=control)
