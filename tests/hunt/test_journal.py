"""The journal, and the loop that fills it, with made-up tasks."""

import errno
from concurrent.futures import BrokenExecutor, CancelledError, Future
from types import SimpleNamespace

import pytest

from riskratio.errors import InputError
from riskratio.hunt import survey as module
from riskratio.hunt.journal import open_journal
from riskratio.hunt.records import Outcome, Peak, Settings
from riskratio.hunt.survey import survey

SETTINGS = Settings(1, 1, 0, None, 1)


def outcome(task, ratio=1.5):
    return Outcome(task, 3, {"block": Peak(ratio, ((1,), (-1,)), (1.0, task + 1.0), (1.0,))})


@pytest.fixture
def path(tmp_path):
    """A journal of the tasks 2, 0 and 1, in that order. The first two tie for the best."""
    path = tmp_path / "journal.jsonl"
    with open_journal(path, SETTINGS) as journal:
        for seconds, (task, ratio) in enumerate([(2, 1.9), (0, 1.9), (1, 1.2)], start=1):
            journal.record(seconds, outcome(task, ratio))
    return path


def test_totals_do_not_depend_on_the_order_or_on_repeats(path):
    path.write_bytes(path.read_bytes() + path.read_bytes().splitlines(keepends=True)[1])
    with open_journal(path, SETTINGS) as journal:
        assert (journal.done, journal.configurations, journal.seconds) == ({0, 1, 2}, 9, 3)
        assert journal.peaks == outcome(0, 1.9).peaks


def test_tasks_past_the_limit_are_kept_but_not_counted(path):
    before = path.read_bytes()
    with open_journal(path, SETTINGS, 2) as journal:
        assert (journal.done, journal.configurations) == ({0, 1}, 6)
    assert path.read_bytes() == before


def test_a_cut_anywhere_loses_only_the_unfinished_line(path):
    whole = path.read_bytes()
    for length in range(0, len(whole), 13):
        path.write_bytes(whole[:length])
        kept = set([2, 0, 1][: max(0, whole[:length].count(b"\n") - 1)])
        with open_journal(path, SETTINGS) as journal:
            assert journal.done == kept
            journal.record(9, outcome(7))
        with open_journal(path, SETTINGS) as journal:
            assert journal.done == kept | {7}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"version":1', b'"version":3', "only journals of version 1 or 2"),
        (b'"seed":0', b'"seed":1', "other settings"),
        (b'"method":1', b'"method":0', "another release"),
        (b'{"format"', b"notes", "not a search journal"),
        (b'"task":0', b'"task":-1', "line 3: .*task"),
        (b'"flows":[1.0]', b'"flows":[0.0]', "line 2: .*flows"),
    ],
)
def test_a_foreign_or_damaged_journal_is_refused_and_left_alone(path, old, new, message):
    changed = path.read_bytes().replace(old, new)
    path.write_bytes(changed)
    with pytest.raises(InputError, match=message), open_journal(path, SETTINGS):
        pass
    assert path.read_bytes() == changed


def test_one_search_at_a_time(path):
    second = open_journal(path, SETTINGS)
    with open_journal(path, SETTINGS), pytest.raises(InputError, match="running already"):
        second.__enter__()


class Pool:
    """Each task takes a second of a made-up clock, and raises its listed errors before it succeeds."""

    def __init__(self, monkeypatch, workers=2, errors=None):
        self.workers, self.errors, self.sent, self.now = workers, errors or {}, [], 0
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: self.now, sleep=self.sleep))

    def sleep(self, seconds):
        self.now += seconds

    def slots(self):
        return self.workers

    def submit(self, settings, task):
        self.sent.append(task)
        self.now += 1
        future = Future()
        if self.errors.get(task):
            future.set_exception(self.errors[task].pop())
        else:
            future.set_result(outcome(task))
        return future


def run(path, pool, *, seconds=None, tasks=None):
    with open_journal(path, SETTINGS, tasks) as journal:
        survey(journal, pool, seconds, lambda state: None)
    return journal


def test_time_counts_over_all_runs(path, monkeypatch):
    pool = Pool(monkeypatch)
    assert run(path, pool, seconds=7).done == set(range(7))
    assert run(path, pool, seconds=7).done == set(range(7))
    assert pool.sent == [3, 4, 5, 6]


def test_out_of_time_only_the_gaps_are_filled(path, monkeypatch):
    with open_journal(path, SETTINGS) as journal:
        journal.record(100, outcome(5))
    pool = Pool(monkeypatch, workers=8)
    assert run(path, pool, seconds=7).done == set(range(6))
    assert pool.sent == [3, 4]


def test_a_task_that_lost_its_worker_is_sent_again(path, monkeypatch):
    pool = Pool(monkeypatch, errors={3: [BrokenExecutor(), BrokenExecutor()]})
    assert run(path, pool, tasks=6).done == set(range(6))
    assert sorted(pool.sent) == [3, 3, 3, 4, 5]


@pytest.mark.parametrize(
    ("errors", "message"),
    [
        ([MemoryError("full")], "the workers failed .MemoryError: full"),
        ([BrokenExecutor()] * 9, "the workers failed .BrokenExecutor"),
        ([CancelledError()], "the scheduler was lost"),
    ],
)
def test_a_failing_task_stops_the_search_and_costs_no_finished_one(path, monkeypatch, errors, message):
    with pytest.raises(InputError, match=message):
        run(path, Pool(monkeypatch, errors={3: list(errors)}), tasks=5)
    with open_journal(path, SETTINGS) as journal:
        assert journal.done == {0, 1, 2, 4}


def test_a_cluster_without_workers_does_not_outlast_the_time(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="had no workers"):
        run(tmp_path / "new.jsonl", Pool(monkeypatch, workers=0), seconds=5)


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_locks(tmp_path, monkeypatch, code):
    def refuse(*_):
        raise OSError(code, "no locks")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    for seconds in 1, 2:
        with open_journal(tmp_path / "journal.jsonl", SETTINGS) as journal:
            assert journal.seconds == seconds - 1
            journal.record(seconds)
