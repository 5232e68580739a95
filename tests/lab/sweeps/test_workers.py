import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from chordal import ChordalError, InputError
from chordal.cli import workers
from chordal.cli.workers import executor_for
from chordal.lab.sweeps.running import sweep
from tests.lab.sweeps.tasks import die, draw, gated_draw, started, wait_until

SERIAL = [draw(seed) for seed in range(30)]
SWEEP_ON_TWO_WORKERS = """
import signal, sys
from functools import partial
from chordal.cli.workers import executor_for
from chordal.lab.sweeps.running import sweep
from tests.lab.sweeps.tasks import gated_draw

signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    with executor_for(2, None) as pool:
        work = partial(gated_draw, sys.argv[1])
        sweep(work, range(30), executor=pool, checkpoint=sys.argv[1] + "/checkpoint")
except KeyboardInterrupt:
    sys.exit(130)
"""


@contextmanager
def python(*arguments, stderr=subprocess.DEVNULL):
    """A Python process in a group of its own, which does not outlive the test."""
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        cwd=Path(__file__).parents[3],
        stderr=stderr,
        start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def waiting_at_the_gate(folder):
    return {pid for seed, pid in started(folder) if seed >= 10}


@pytest.mark.parametrize("ending", ["kill -9", "Ctrl-C"])
def test_an_ended_sweep_leaves_no_workers_and_resumes(tmp_path, ending):
    file = tmp_path / "checkpoint"
    with python("-c", SWEEP_ON_TWO_WORKERS, tmp_path, stderr=subprocess.PIPE) as process:
        wait_until(lambda: len(waiting_at_the_gate(tmp_path)) == 2)
        wait_until(lambda: file.read_text().count("\n") == 11)
        children = psutil.Process(process.pid).children()
        if ending == "Ctrl-C":
            os.killpg(process.pid, signal.SIGINT)
            assert process.communicate(timeout=120)[1] == b""
            assert process.returncode == 130
        else:
            process.kill()
        wait_until(lambda: all(map(has_ended, children)))
    (tmp_path / "gate").touch()
    assert sweep(partial(gated_draw, str(tmp_path)), range(30), checkpoint=file) == SERIAL
    assert {seed for seed, pid in started(tmp_path) if pid == os.getpid()} == set(range(10, 30))


def test_ctrl_c_is_silent_while_the_workers_start(tmp_path):
    with python("-c", SWEEP_ON_TWO_WORKERS, tmp_path, stderr=subprocess.PIPE) as process:
        # The third child is multiprocessing's resource tracker.
        wait_until(lambda: len(psutil.Process(process.pid).children()) == 3)
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=120)[1] == b""


def test_a_pool_gives_the_serial_result_and_reports_a_dead_worker():
    with executor_for(2, None) as pool:
        assert sweep(draw, range(30), executor=pool) == SERIAL
        with pytest.raises(ChordalError, match="lost its workers"):
            sweep(die, range(3), executor=pool)


def test_a_dask_cluster_that_loses_a_worker_gives_the_serial_result(tmp_path):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        protocol="tcp",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as cluster:
        address = cluster.scheduler_address
        worker = ["-m", "distributed.cli.dask_worker", address, "--host", "127.0.0.1"]
        worker += ["--nthreads", 1, "--no-nanny", "--no-dashboard", "--local-directory", tmp_path]
        with python(*worker) as doomed, python(*worker) as survivor:
            cluster.wait_for_workers(2, timeout=120)

            def kill_one_in_mid_task():
                try:
                    wait_until(lambda: waiting_at_the_gate(tmp_path) == {doomed.pid, survivor.pid})
                    doomed.kill()
                    doomed.wait()
                finally:
                    (tmp_path / "gate").touch()

            with ThreadPoolExecutor(1) as side, executor_for(None, address) as executor:
                killing = side.submit(kill_one_in_mid_task)
                results = sweep(partial(gated_draw, str(tmp_path)), range(30), executor=executor)
                killing.result()
    assert results == SERIAL
    lost = {seed for seed, pid in started(tmp_path) if pid == doomed.pid and seed >= 10}
    assert lost
    assert lost <= {seed for seed, pid in started(tmp_path) if pid == survivor.pid}


def test_a_silent_scheduler_is_reported(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match="no Dask scheduler"), executor_for(None, address):
            pass


def test_missing_dask_is_reported(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="needs Dask"), executor_for(None, "unused"):
        pass


@pytest.mark.parametrize("options", [(0, None), (-1, None), (10**6, None), (2, "unused")])
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match="--workers"):
        executor_for(*options)


def test_windows_gets_no_more_workers_than_its_pool_takes(monkeypatch):
    monkeypatch.setattr("chordal.lab.sweeps.pool.process_pool", lambda count: count)
    monkeypatch.setattr(workers, "usable_cores", lambda: 128)
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    assert executor_for(None, None) == 61
    with pytest.raises(InputError, match="between 1 and 61"):
        executor_for(62, None)
