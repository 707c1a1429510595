"""Having Coq prove the statements of certificates, and reading its verdict on each."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Literal

import certcheck
from riskratio.coq.build import JOBS
from riskratio.coq.export.parts import parts_of
from riskratio.coq.export.reading import Certificate, read_certificate, under
from riskratio.coq.export.theorems import Theorem, theorem_for
from riskratio.coq.toolchain import LIBRARY, ask, refusal
from riskratio.deadline import OutOfTime, hard_stop
from riskratio.errors import InputError, LimitError, SignError

Status = Literal["proved", "refused", "not covered"]

# The files that every generated file imports.
BASE = ("Meaning", "Ranges")
# Coq takes two seconds to start, and its memory grows with the file.
_FEWEST_CHARACTERS, _MOST_CHARACTERS = 100_000, 1_500_000

_ERROR_LINE = re.compile(r'File "[^"]*", line (\d+)')
_VERDICT = re.compile(r"^verdict (\d+) (\w+)$", re.MULTILINE)


@dataclass(eq=False)
class Attempt:
    """One statement of one case, or of one piece of it. `status` is None until there is a verdict."""

    file: "File"
    case: int
    piece: int
    position: int
    theorem: Theorem | None = None
    status: Status | None = None
    reason: str | None = None

    @property
    def module(self) -> str:
        in_pieces = bool(self.file.certificate.cases[self.case].pieces)
        return f"Case_{self.case}_piece_{self.piece}" if in_pieces else f"Case_{self.case}"

    @property
    def name(self) -> str:
        return f"statement_{self.position}"


@dataclass(eq=False)
class File:
    raw: bytes
    certificate: Certificate
    attempts: list[Attempt] = field(default_factory=list)


@dataclass(frozen=True)
class Verdict:
    """Coq's verdict on a statement with all its pieces. `theorems` are the names in the Coq file."""

    case: int
    name: str
    kind: str
    status: Status
    reason: str | None
    theorems: tuple[str, ...]


def load(raw: bytes) -> File:
    return File(raw, read_certificate(raw))


def find_witnesses(file: File, seconds: float | None) -> None:
    """Write the theorem of each statement, taking at most `seconds` for each."""
    for n, case in enumerate(file.certificate.cases):
        for part in parts_of(case):
            for position, statement in enumerate(part.body.statements):
                attempt = Attempt(file, n, part.position, position)
                file.attempts.append(attempt)
                try:
                    with hard_stop(seconds):
                        attempt.theorem = theorem_for(statement, part)
                except OutOfTime:
                    _give_up(attempt, f"the search for a witness took over {seconds:g} seconds, the limit")
                except RecursionError:
                    _give_up(attempt, "it is nested too deep")
                except (LimitError, SignError) as error:
                    _give_up(attempt, str(error))
                except InputError as error:
                    _reject(attempt, f"it cannot be put to Coq: {error}")


def _give_up(attempt: Attempt, reason: str) -> None:
    attempt.status, attempt.reason = "not covered", reason


def _reject(attempt: Attempt, reason: str) -> None:
    """Record that Coq did not accept an attempt.

    A witness may fail though its statement is true. So this is a refusal only if both checkers refuse.
    """
    stored = json.loads(attempt.file.raw)
    case = stored["cases"][attempt.case]
    for body, written in zip(
        attempt.file.certificate.cases[attempt.case].bodies, case.get("pieces") or [case], strict=True
    ):
        needed = under(body, body.statements[attempt.position]["name"])
        written["statements"] = [each for each in body.statements if each["name"] in needed]
        written["claims"] = []
    try:
        certcheck.check(json.dumps(stored | {"cases": [case]}).encode())
    except (certcheck.PastLimit, certcheck.NoSign):
        _give_up(attempt, f"{reason}, and the Python checker cannot decide it")
    except certcheck.Refused as error:
        attempt.status, attempt.reason = "refused", f"{reason}. The Python checker refuses it too: {error}"
    else:
        _give_up(attempt, f"{reason}, though the Python checker accepts it")


def needed_files(files: Sequence[File]) -> list[str]:
    """Those of proofs/ that the theorems import."""
    return [f"checker/{name}.v" for name in _imports([each for file in files for each in file.attempts])]


def _imports(attempts: Sequence[Attempt]) -> list[str]:
    named = {name for each in attempts if each.theorem for name in each.theorem.goal.files}
    return [*BASE, *sorted(named.difference(BASE))]


def ask_coq(files: Sequence[File], library: Path, seconds: int | None) -> None:
    """Give each attempt its status. Coq gets at most `seconds` for each command."""
    # Attempts with the very same text are one theorem.
    alike: dict[str, list[Attempt]] = {}
    for attempt in (each for file in files for each in file.attempts):
        if theorem := attempt.theorem:
            alike.setdefault(theorem.text("_") + repr(theorem.definitions), []).append(attempt)
    with ThreadPoolExecutor(JOBS) as pool:
        bundles = _bundles([first for first, *_ in alike.values()])
        rejected = set().union(*pool.map(lambda bundle: _settle(bundle, library, seconds), bundles))
    for same in alike.values():
        for attempt in same:
            if same[0] in rejected:
                _reject(attempt, "Coq's checker rejects it")
            else:
                attempt.status, attempt.reason = same[0].status, same[0].reason


def _bundles(attempts: Sequence[Attempt]) -> Iterator[list[Attempt]]:
    sizes = [len(each.theorem.accepted) if each.theorem else 0 for each in attempts]
    share = min(max(sum(sizes) // (2 * JOBS) + 1, _FEWEST_CHARACTERS), _MOST_CHARACTERS)
    bundle: list[Attempt] = []
    filled = 0
    for attempt, size in zip(attempts, sizes, strict=True):
        if filled >= share:
            yield bundle
            bundle, filled = [], 0
        bundle.append(attempt)
        filled += size
    if bundle:
        yield bundle


def _settle(attempts: list[Attempt], library: Path, seconds: int | None) -> list[Attempt]:
    """Mark as proved only the theorems of a file that compiles. Return those that the checker rejects.

    Coq stops at its first error. It then computes the verdicts on all, and the true ones are tried again.
    """
    rejected: list[Attempt] = []
    while attempts:
        blocks = list(_blocks(attempts, _as_theorem, seconds))
        answer = ask("".join(text for _, text in blocks), library)
        if answer.returncode == 0:
            break
        failed = _failing(blocks, answer.stderr)
        if "Timeout!" in answer.stderr or "Stack overflow" in answer.stderr:
            _give_up(failed, _too_long(seconds))
        else:
            verdicts = _verdicts(attempts, library, seconds)
            if verdicts[failed] == "true":
                raise refusal("a generated theorem", answer.stderr)
            rejected += [each for each in attempts if verdicts[each] == "false"]
            for each in attempts:
                if verdicts[each] != "true":
                    _give_up(each, _too_long(seconds))
        attempts = [each for each in attempts if each.status is None]
    for attempt in attempts:
        attempt.status = "proved"
    return rejected


def _too_long(seconds: int | None) -> str:
    return f"Coq cannot check its witness in {seconds} seconds, the limit" if seconds else "it is too large"


def _failing(blocks: Sequence[tuple[Attempt | None, str]], message: str) -> Attempt:
    if found := _ERROR_LINE.search(message):
        lines = 0
        for attempt, text in blocks:
            lines += text.count("\n")
            if attempt and lines >= int(found[1]):
                return attempt
    raise refusal("a generated file", message or "it stopped with no message, perhaps for want of memory")


def _verdicts(attempts: Sequence[Attempt], library: Path, seconds: int | None) -> dict[Attempt, str]:
    numbers = {attempt: n for n, attempt in enumerate(attempts)}

    def question(attempt: Attempt, theorem: Theorem) -> str:
        compute = f'let b := eval vm_compute in ({theorem.accepted}) in idtac "verdict {numbers[attempt]}" b'
        return f"Goal True. try (timeout {seconds or 10**6} ({compute})). exact I. Qed.\n"

    answer = ask("".join(text for _, text in _blocks(attempts, question, None)), library)
    if answer.returncode:
        raise refusal("a generated file", answer.stderr)
    printed = {int(n): word for n, word in _VERDICT.findall(answer.stdout)}
    return {attempt: printed.get(n, "") for attempt, n in numbers.items()}


def _as_theorem(attempt: Attempt, theorem: Theorem) -> str:
    return theorem.text(attempt.name)


def _blocks(
    attempts: Sequence[Attempt], write: Callable[[Attempt, Theorem], str], seconds: int | None
) -> Iterator[tuple[Attempt | None, str]]:
    """The text of a Coq file, with the attempt that each stretch belongs to."""
    yield None, _header(attempts) + (f"Set Default Timeout {seconds}.\n" if seconds else "")
    files = list(dict.fromkeys(each.file for each in attempts))
    for (file, module), group in groupby(attempts, lambda each: (each.file, each.module)):
        name = module if len(files) == 1 else f"File_{files.index(file)}_{module}"
        yield None, f"\nModule {name}.\n"
        defined: set[str] = set()
        for attempt in group:
            if attempt.theorem:
                new = {key: body for key, body in attempt.theorem.definitions.items() if key not in defined}
                defined.update(new)
                definitions = "".join(f"\nDefinition {key} :=\n  {body}.\n" for key, body in new.items())
                yield attempt, f"{definitions}\n{write(attempt, attempt.theorem)}"
        yield None, f"\nEnd {name}.\n"


def _header(attempts: Sequence[Attempt]) -> str:
    return (
        "(* Written by riskratio. Cases, pieces and statements count from 0, in the certificate's order.\n"
        "   Meaning.v and the files named *Terms.v in proofs/checker/ define what the theorems say.\n"
        "   What follows Proof, and each shared_ definition, is a witness that nobody needs to trust. *)\n"
        "From Coq Require Import BinInt.\n"
        "From mathcomp Require Import seq ssralg ssrnum.\n"
        f"From {LIBRARY} Require Import {' '.join(_imports(attempts))}.\n"
        "Local Open Scope written_scope.\n"
    )


def coq_text(file: File) -> str:
    """A file with the theorems that Coq proved, which compiles beside the library."""
    proved = [each for each in file.attempts if each.status == "proved"]
    return "".join(text for _, text in _blocks(proved, _as_theorem, None))


def verdicts(file: File) -> Iterator[Verdict]:
    """A statement is proved if it is on every piece, and refused if it is on any."""
    in_order = sorted(file.attempts, key=lambda each: (each.case, each.position))
    for (case, position), group in groupby(in_order, lambda each: (each.case, each.position)):
        pieces = list(group)
        worst = min(pieces, key=lambda each: ("refused", "not covered", None, "proved").index(each.status))
        reason = (
            f"on piece {worst.piece}: {worst.reason}" if worst.reason and len(pieces) > 1 else worst.reason
        )
        statement = file.certificate.cases[case].bodies[0].statements[position]
        names = tuple(f"{each.module}.{each.name}" for each in pieces if each.status == "proved")
        yield Verdict(
            case, statement["name"], statement["kind"], worst.status or "not covered", reason, names
        )
