"""Mutation testing of the kernel:  make mutants

One warm process tries each mutant of mutators.py on the checker's quick tests, until one fails. To save
time, a test is left out if it does not reach the changed line, or if each file that it gives the checker has
the same outcome as before. The run fails unless the survivors are exactly those that survivors.toml explains.
"""

import __future__

import argparse
import ast
import gc
import os
import resource
import signal
import sys
import tomllib
from collections import Counter, defaultdict
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from types import CodeType, FunctionType
from unittest.mock import patch

import pytest
from _pytest.runner import runtestprotocol

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parents[1])

import certcheck
from certrules.limits import metered
from checker.mutators import mutants

HERE = Path(__file__).resolve().parent
KERNEL = Path(certcheck.__file__).with_name("certrules")
TESTS = [
    "boundaries",
    "command",
    "forgeries",
    "forgeries_2",
    "limits",
    "records",
    "true_statements",
    "version_2",
]
# A trial is quick if it runs at most so many lines of the kernel. Unlike a time, that is the same everywhere.
QUICK = 60_000
PATIENCE = 0.3  # CPU seconds for a quick file, after which a mutant counts as hanging
ALWAYS = ("test_boundaries", "test_records")
# These spend their time in an oracle, or repeat one path many times.
LEFT_OUT = ["states_something_false", "source_file", "copy", "with_the_oracle", "with_sympy", "conjugates"]
LEFT_OUT += ["exactly_when", "up_to_the", "keeps_what", "plain_numbers"]
MEMORY = 4 * 2**30
FATES = SURVIVED, KILLED, HUNG = "survived", "killed by a test", "killed by the clock"


@dataclass
class Trial:
    """A test, or one file that it checks, with the lines of the kernel that it reaches, and how often."""

    test: pytest.Item
    file: tuple[bytes, dict[str, int]] | None
    outcome: object = None
    lines: set[tuple[str, int]] = field(default_factory=set)
    length: int = 0

    @property
    def is_wanted(self):
        return self.length <= QUICK or self.test is None or self.test.path.stem in ALWAYS


def outcome(raw, limits):
    try:
        certificate = certcheck.check(raw, limits)
    except certcheck.Refused as refusal:
        return type(refusal).__name__, str(refusal), refusal.case, refusal.piece
    with metered(limits):
        return certcheck.sentences(certificate)


def passes(test):
    return not any(report.failed for report in runtestprotocol(test, log=False))


@contextmanager
def tracing(trial):
    def each_line(frame, event, _):
        trial.lines.add((frame.f_code.co_filename, frame.f_lineno))
        trial.length += 1
        if not trial.is_wanted:
            sys.settrace(None)
        return each_line

    folder = str(KERNEL)
    sys.settrace(lambda frame, *_: each_line if frame.f_code.co_filename.startswith(folder) else None)
    try:
        yield
    finally:
        sys.settrace(None)


def trials_of(test):
    with patch.object(certcheck, "check_file", wraps=certcheck.check_file) as check_file:
        if not passes(test):
            sys.exit(f"{test.nodeid} fails with no mutation")
    files = [Trial(test, call.args) for call in check_file.call_args_list]
    # Such a test may change the checker or look into the records, so its files alone do not stand for it.
    is_direct = not files or "monkeypatch" in test.fixturenames or test.path.stem == "test_records"
    for trial in [Trial(test, None)] if is_direct else files:
        with tracing(trial):
            trial.outcome = outcome(*trial.file) if trial.file else passes(test)
        if trial.length and trial.is_wanted:
            yield trial


class Checker:
    """The loaded checker, and the two ways to put a mutant into it."""

    def __init__(self):
        # In the order of their imports, so that they can be run again in place.
        self.modules = [m for name, m in sys.modules.items() if name.startswith(("certrules.", "certwords."))]
        self.modules.append(certcheck)
        self.code = {m: compile(Path(m.__file__).read_bytes(), m.__file__, "exec") for m in self.modules}
        self.users = [vars(m) for name, m in sys.modules.items() if "checker" in name or name == "__main__"]
        self.on_import = Trial(None, None)
        with tracing(self.on_import):
            for module in self.modules[:-1]:
                exec(self.code[module], {"__name__": module.__name__})  # noqa: S102
        self.functions = defaultdict(list)
        for each in gc.get_objects():
            if isinstance(each, FunctionType):
                self.functions[each.__code__.co_filename, each.__code__.co_qualname].append(each)

    def new_bodies(self, path, mutant):
        """Each loaded function of the changed statement, with its new code."""
        pending = [
            compile(ast.Module([mutant.apply()], []), path, "exec", __future__.annotations.compiler_flag)
        ]
        for code in pending:
            pending += [each for each in code.co_consts if isinstance(each, CodeType)]
        named = [code for code in pending if not code.co_name.startswith("<")]
        return [
            (function, code) for code in named for function in self.functions[str(path), code.co_qualname]
        ]

    def import_again(self, path, mutant):
        """This cannot be undone, so it is for a fork."""
        tree = ast.parse(path.read_bytes())
        tree.body[mutant.position] = mutant.apply()
        first = next(i for i, module in enumerate(self.modules) if module.__file__ == str(path))
        self.code[self.modules[first]] = compile(tree, path, "exec")
        for module in self.modules[first:]:
            before = dict(vars(module))
            exec(self.code[module], vars(module))  # noqa: S102
            for names in self.users:
                stale = [name for name in before.keys() & names.keys() if names[name] is before[name]]
                names.update({name: vars(module)[name] for name in stale if not name.startswith("__")})


def interrupt(*_):
    raise pytest.exit.Exception(HUNG)


def is_noticed(trial):
    if trial.file:
        signal.setitimer(signal.ITIMER_PROF, PATIENCE)
        try:
            if outcome(*trial.file) == trial.outcome:
                return False
        except pytest.exit.Exception:
            raise
        except Exception:
            pass
    signal.setitimer(signal.ITIMER_PROF, 10 * PATIENCE)
    return not passes(trial.test)


def fate_under(trials):
    try:
        return KILLED if any(map(is_noticed, trials)) else SURVIVED
    except pytest.exit.Exception:
        return HUNG
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def fate_with(swaps, trials):
    try:
        for function, _, new in swaps:
            function.__code__ = new
        return fate_under(trials)
    finally:
        for function, old, _ in swaps:
            function.__code__ = old


def fate(checker, path, mutant, trials):
    lines = {(str(path), line) for line in mutant.lines or ()}
    if lines:
        covering = [trial for trial in trials if not lines.isdisjoint(trial.lines)]
        swaps = [(function, function.__code__, code) for function, code in checker.new_bodies(path, mutant)]
        if all(old.co_freevars == new.co_freevars for _, old, new in swaps):
            found = fate_with(swaps, covering)
            # What a function did on import is not undone by giving it another body.
            if found != SURVIVED or lines.isdisjoint(checker.on_import.lines):
                return found
    if (child := os.fork()) == 0:
        found = KILLED
        try:
            checker.import_again(path, mutant)
            found = fate_under(trials)
        finally:
            os._exit(FATES.index(found))
    return FATES[os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])]


class Run:
    """A plugin that takes the place of pytest's own loop."""

    def __init__(self, wanted):
        self.wanted, self.fates = wanted, {}

    def pytest_runtestloop(self, session):
        trials = [trial for test in session.items for trial in trials_of(test)]
        trials.sort(key=lambda trial: trial.length)
        checker = Checker()
        gc.freeze()
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        signal.signal(signal.SIGPROF, interrupt)
        for path in sorted(KERNEL.rglob("*.py")):
            for mutant in mutants(path.relative_to(KERNEL).as_posix(), path.read_bytes()):
                if self.wanted(mutant.name):
                    self.fates[mutant.name] = fate(checker, path, mutant, trials)
        if fate_under(trials) != SURVIVED:
            sys.exit("A mutant has left a trace, so the counts cannot be trusted.")
        return True


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("starts", nargs="*", help="try only the mutants whose names start so, as claims.py")
    starts = tuple(parser.parse_args().starts) or ("",)
    run = Run(lambda name: name.startswith(starts))
    files = [str(HERE / f"test_{name}.py") for name in TESTS]
    wanted = " and ".join(f"not {words}" for words in LEFT_OUT)
    if pytest.main(
        [*files, "-q", "-m", "not slow", "-k", wanted, "--tb=no", "-p", "no:cacheprovider"], plugins=[run]
    ):
        return 2
    groups = tomllib.loads((HERE / "survivors.toml").read_text(encoding="utf-8"))["harmless"]
    explained = {name for group in groups for name in group["mutants"] if name.startswith(starts)}
    survivors = [name for name, each in run.fates.items() if each == SURVIVED]
    faults = [f"SURVIVED {name}" for name in survivors if name not in explained]
    faults += [f"LISTED, BUT NO SURVIVOR {name}" for name in sorted(explained.difference(survivors))]
    counts = (f"{count:,} {each}" for each, count in sorted(Counter(run.fates.values()).items()))
    print(*faults, f"{len(run.fates):,} mutants: {', '.join(counts)}.", sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
