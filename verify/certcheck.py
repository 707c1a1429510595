"""Check riskratio certificates:  python3 -I -S certcheck.py [--verbose | --quiet] FILE...

This file has the limits, the arguments and the exit code. The kernel in certrules/ decides each verdict, and
docs/certificate-format.md says why its rules are sound. certwords/ puts its records and refusals into words.
All three use the standard library alone.
"""

import argparse
import importlib.machinery
import importlib.util
import os
import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

if __name__ == "__main__":
    # -I keeps this folder off the import path. Load the two folders beside this file, and nothing else.
    for _name in ("certrules", "certwords"):
        _found = importlib.machinery.PathFinder.find_spec(_name, [str(Path(__file__).resolve().parent)])
        if _found is None:
            print(f"certcheck.py needs the folder {_name} beside it.", file=sys.stderr)
            sys.exit(2)
        sys.modules[_name] = importlib.util.module_from_spec(_found)

from certrules.file import check_file
from certrules.limits import metered
from certrules.records import Certificate
from certrules.refusals import ClaimsFailed, ClaimsUndecided, NoSign, PastLimit, Refused
from certwords.refusals import SUBJECTS, flag_of, in_words
from certwords.transcript import sentences, summary
from certwords.values import quoted

__all__ = [
    "ClaimsFailed",
    "ClaimsUndecided",
    "NoSign",
    "PastLimit",
    "Refused",
    "check",
    "check_bytes",
    "limits_for",
    "main",
]

MAX_BYTES = 128_000_000
MAX_ITEMS = 4_000_000
MAX_EXPRESSION = 4_000_000
MAX_NESTING = 50
MAX_DIGITS = 1_000_000
MAX_BITS = 8_000_000
MAX_DIMENSION = 200
MAX_ROOTS = 8
MAX_DEGREE = 200
MAX_TERMS = 65_536
# A file may take BASE_WORK steps, and WORK_PER_BYTE more for each of its bytes, up to MAX_WORK.
BASE_WORK = 50_000_000
WORK_PER_BYTE = 200
MAX_WORK = 400_000_000

CAVEATS = """Every statement and claim of an accepted file was re-checked: no kind is skipped.
Titles, labels, ids and places in a paper are not checked. Nothing here bounds F(d,n) from above."""
LEGEND = 'Data is given as "rows x features". --verbose prints the data, and every statement and claim.'


def limit_value(text: str) -> int:
    """A positive whole number, such as 500000000, 500,000,000 or 5e8."""
    found = re.fullmatch(r"([1-9][0-9]{0,17})(?:e([0-9]{1,2}))?", re.sub("[,_]", "", text.strip()))
    if found is None:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not a positive whole number")
    return int(found[1] + "0" * int(found[2] or 0))


def limits_for(size: int, chosen: Mapping[str, int] | None = None) -> dict[str, int]:
    """The limits on a file of this many bytes: those chosen, or the environment's, or the defaults above."""
    limits = {name: globals()[name] for name in SUBJECTS}
    limits["MAX_WORK"] = min(MAX_WORK, BASE_WORK + WORK_PER_BYTE * size)
    for name in SUBJECTS:
        if text := os.environ.get(f"CERTCHECK_{name}"):
            try:
                limits[name] = limit_value(text)
            except argparse.ArgumentTypeError as error:
                raise PastLimit(f"CERTCHECK_{name} sets no limit: {error}") from None
    return limits | dict(chosen or {})


def check(raw: bytes, chosen: Mapping[str, int] | None = None) -> Certificate:
    """Return the records of all that a certificate proves, or raise Refused with its reason in words."""
    limits = limits_for(len(raw), chosen)
    try:
        return check_file(raw, limits)
    except Refused as refusal:
        with metered(limits):
            raise in_words(refusal) from None


def confirm(raw: bytes) -> None:
    """Raise Refused unless the certificate passes. Unlike records, this can be sent to another process."""
    _check_portably(raw)


def _check_portably(raw: bytes) -> Certificate:
    try:
        return check(raw)
    except ClaimsFailed as refusal:
        refusal.certificate = None
        raise


def check_bytes(raw: bytes) -> list[str]:
    """Return all that a certificate proves, in words, or raise Refused."""
    certificate = _check_portably(raw)
    with metered(limits_for(len(raw))):
        return sentences(certificate)


def read(path: str, most: int) -> bytes:
    """The file, or enough of it to show that it has more than `most` bytes."""
    parts, size = [], 0
    with open(path, "rb") as file:
        while size <= most and (part := file.read(1 << 20)):
            parts.append(part)
            size += len(part)
    return b"".join(parts)


def say(*lines: str) -> None:
    """A reader who closes the pipe ends the output, but not the check, so the exit code stays true."""
    try:
        print(*lines, sep="\n  ", flush=True)
    except BrokenPipeError:
        discard_output()


def discard_output() -> None:
    """Or Python complains as it flushes on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def report(path: str, options: argparse.Namespace, chosen: Mapping[str, int]) -> int:
    """Print the verdict on one file, and return its exit code."""
    name = quoted(path, 4096)
    try:
        raw = read(path, limits_for(0, chosen)["MAX_BYTES"])
        certificate = check(raw, chosen)
    except (OSError, MemoryError) as error:
        say(f"UNREAD {name}: {getattr(error, 'strerror', 'out of memory')}")
        return 2
    except Refused as refusal:
        say(f"REFUSED {name}: {refusal}")
        return 1
    with metered(limits_for(len(raw), chosen)):
        lines = [] if options.quiet else sentences(certificate) if options.verbose else summary(certificate)
    say(f"ACCEPTED {name}", *lines)
    return 0


def parse_arguments(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Check certificates, and say in words what each one proves.",
        epilog="Exit 0: all are accepted. 1: a file is refused. 2: bad usage, or a file cannot be read.",
        add_help=arguments
        in (["-h"], ["--help"]),  # help exits 0, so a file named -h.json must not ask for it
    )
    parser.add_argument("files", metavar="FILE", nargs="+")
    amount = parser.add_mutually_exclusive_group()
    amount.add_argument(
        "--verbose", action="store_true", help="print the data, and every statement and claim"
    )
    amount.add_argument("--quiet", action="store_true", help="print only the verdict on each file")
    limits = parser.add_argument_group(
        "limits", "Each can also be set in the environment, as CERTCHECK_MAX_WORK=N."
    )
    for name, (_, unit) in SUBJECTS.items():
        limits.add_argument(flag_of(name), dest=name, type=limit_value, metavar="N", help=f"allow N {unit}")
    try:
        limits_for(0)
    except PastLimit as error:
        parser.error(str(error))
    return parser.parse_args(arguments)


def main(arguments: Sequence[str] | None = None) -> int:
    options = parse_arguments(list(sys.argv[1:] if arguments is None else arguments))
    chosen = {name: value for name, value in vars(options).items() if name in SUBJECTS and value}
    try:
        codes = [report(path, options, chosen) for path in options.files]
        if not options.quiet:
            if 0 in codes:
                say(CAVEATS if options.verbose else f"{LEGEND}\n{CAVEATS}")
            say(f"{codes.count(0)} of {len(codes)} file(s) accepted.")
    except (OSError, KeyboardInterrupt):
        discard_output()
        return 2
    return max(codes)


if __name__ == "__main__":
    sys.exit(main())
