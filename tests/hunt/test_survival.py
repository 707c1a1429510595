"""Real processes and a real cluster, interrupted and killed. Each must end as one undisturbed worker does."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress

import psutil
import pytest

from riskratio.errors import InputError
from riskratio.hunt import pools

pytestmark = pytest.mark.slow

TASKS = 7
LOOPBACK = "127.0.0.1"
# Dask serves HTTP even with no dashboard, and by default on every interface.
WORKER = f"""
import asyncio, sys
from distributed import Worker
from riskratio.hunt.evolution import forgo_scipy

async def serve(address, name):
    options = dict(host="{LOOPBACK}", dashboard=False, dashboard_address="{LOOPBACK}:0")
    async with Worker(address, name=name, nthreads=1, **options) as worker:
        await worker.finished()

forgo_scipy()
asyncio.run(serve(*sys.argv[1:]))
"""


def outcomes(folder):
    lines = [line for path in folder.glob("*.jsonl") for line in path.read_text().split("\n")[1:-1]]
    return [entry["outcome"] for entry in map(json.loads, lines) if "outcome" in entry]


def results(folder):
    """Every task's outcome, and every certificate."""
    certificates = {path.name: path.read_bytes() for path in folder.glob("*.json")}
    return sorted(outcomes(folder), key=lambda outcome: outcome["task"]), certificates


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    folder = tmp_path_factory.mktemp("one-worker")
    with searching(folder, "--workers", 1) as process:
        errors = process.communicate(timeout=120)[1]
    assert process.returncode == 0, errors
    found = results(folder)
    assert len({str(outcome["peaks"]) for outcome in found[0]}) == TASKS
    return found


@contextmanager
def started(*arguments):
    """Python in a process group of its own, as under a shell."""
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A background job inherits an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def searching(folder, *options):
    cell = "--dim", 1, "-n", 1, "--tasks", TASKS, "--seed", 5
    return started("-m", "riskratio", "search", *cell, "--out", folder, *options)


def until(condition):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.03)
    return value


def test_the_same_command_resumes_after_ctrl_c_a_kill_and_a_lost_worker(tmp_path, expected):
    with searching(tmp_path, "--workers", 2) as process:
        until(lambda: outcomes(tmp_path))
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=60)[1]
    assert process.returncode == 130
    assert errors.endswith("the same command resumes.\n")
    assert "Traceback" not in errors
    first = outcomes(tmp_path)

    with searching(tmp_path, "--workers", 1) as process:
        until(lambda: len(outcomes(tmp_path)) > len(first))
        process.kill()
        # The pipe closes only when the orphaned worker has gone too.
        process.communicate(timeout=60)
    second = outcomes(tmp_path)
    assert second[: len(first)] == first
    assert len(second) < TASKS

    with searching(tmp_path, "--workers", 1) as process:
        children = psutil.Process(process.pid).children
        until(lambda: [child for child in children() if "LokyProcess" in " ".join(child.cmdline())])[0].kill()
        errors = process.communicate(timeout=120)[1]
    assert process.returncode == 0, errors
    assert outcomes(tmp_path)[: len(second)] == second
    assert results(tmp_path) == expected


def test_a_dask_cluster_that_loses_a_busy_worker(tmp_path, expected):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=0,
        host=LOOPBACK,
        protocol="tcp://",
        dashboard_address=f"{LOOPBACK}:0",
        scheduler_kwargs={"dashboard": False},
    )
    with cluster, ExitStack() as stack:
        address, scheduler = cluster.scheduler_address, cluster.scheduler
        workers = {name: stack.enter_context(started("-c", WORKER, address, name)) for name in "ab"}
        until(lambda: len(scheduler.workers) == 2)
        for worker in workers.values():
            sockets = psutil.Process(worker.pid).net_connections()
            assert {each.laddr.ip for each in sockets} == {LOOPBACK}
        assert scheduler.http_server.address == LOOPBACK

        process = stack.enter_context(searching(tmp_path, "--scheduler", address))
        until(lambda: outcomes(tmp_path))
        busy = until(lambda: [state.name for state in list(scheduler.workers.values()) if state.processing])
        workers[busy[0]].kill()
        assert len(outcomes(tmp_path)) < TASKS
        errors = process.communicate(timeout=120)[1]
        assert process.returncode == 0, errors
        assert len(scheduler.workers) == 1
    assert results(tmp_path) == expected


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
def test_a_scheduler_that_is_not_there(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(pools, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind((LOOPBACK, 0))
        place = f"{LOOPBACK}:{deaf.getsockname()[1]}"
        for address in f"tcp://{place}", f"pigeon://{place}", f"tcp://{place}x":
            with pytest.raises(InputError, match=f"cannot reach a Dask scheduler at {address}"):
                pools.ClusterPool(address)
