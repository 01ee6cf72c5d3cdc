"""One writer to a folder, with and without `flock`, and no lock that outlives its writer."""

import errno
import fcntl
import json
import os
import re
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from flowshop import InputError
from flowshop.harness.storage.lock import sole_writer
from tests.harness.support import TREES, sweep, wait_for

FROM_ANOTHER_HOST = Path(__file__).parents[1] / "data" / "lock-v1.json"
HOLDER = """import pathlib, sys
from flowshop.harness.storage.lock import sole_writer
if sys.argv[1] == "False":
    sys.modules["fcntl"] = None
with open("journal.jsonl", "ab") as journal, sole_writer(pathlib.Path(), journal):
    print(flush=True)
    input()
"""


@pytest.fixture
def lose_flock(monkeypatch):
    def lose(code=errno.ENOLCK):
        def fail(*_):
            raise OSError(code, os.strerror(code))

        monkeypatch.setattr(fcntl, "flock", fail)

    return lose


@contextmanager
def held():
    with Path("journal.jsonl").open("ab") as journal, sole_writer(Path(), journal):
        yield


def lock_files():
    return list(Path().rglob("*.lock"))


def leave_own_lock(**changes):
    with held():
        content = json.loads(lock_files()[0].read_text())
    for name, change in changes.items():
        content[name] += change
    Path("sweep-left.lock").write_text(json.dumps(content))


def assert_free():
    with held():
        assert len(lock_files()) == 1
    assert lock_files() == []


def refusal():
    before = lock_files()
    with pytest.raises(InputError) as caught, held():
        pass
    assert lock_files() == before
    return str(caught.value)


def test_a_sweep_runs_without_flock(lose_flock):
    lose_flock()
    assert sweep({"solvers": ["serial"], "instances": TREES}, "out").makespan.tolist() == [10, 10]
    assert lock_files() == []


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.EINVAL])
def test_a_second_writer_in_one_process_is_refused(lose_flock, code):
    lose_flock(code)
    with held():
        assert refusal() == f".: another sweep is running in this folder, as process {os.getpid()}"
    assert_free()


@pytest.mark.parametrize("first_has_flock", [True, False])
@pytest.mark.parametrize("second_has_flock", [True, False])
def test_a_process_holds_the_folder_until_kill_9(lose_flock, first_has_flock, second_has_flock):
    if not second_has_flock:
        lose_flock()
    command = [sys.executable, "-c", HOLDER, str(first_has_flock)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as first:
        assert first.stdout.readline()
        assert "another sweep is running in this folder" in refusal()
        first.kill()
        if first_has_flock:
            first.wait()
        else:  # its parent has not yet collected it
            wait_for(lambda: psutil.Process(first.pid).status() == psutil.STATUS_ZOMBIE)
        assert len(lock_files()) == 1
        assert_free()


def test_a_later_process_with_the_same_id_holds_nothing(lose_flock):
    lose_flock()
    leave_own_lock(started=-60, started_after_boot=-60)
    assert_free()


@pytest.mark.parametrize("shifted", ["started", "started_after_boot"])
def test_setting_the_clock_frees_nothing(lose_flock, shifted):
    lose_flock()
    leave_own_lock(**{shifted: 3600})
    assert "is running" in refusal()


def test_a_process_in_another_container_is_not_taken_for_dead(lose_flock):
    lose_flock()
    leave_own_lock(namespace="7", pid=10**7)
    assert "in another container" in refusal()


@pytest.mark.parametrize("has_flock", [True, False])
def test_the_advice_on_a_lock_from_another_host_works(lose_flock, has_flock):
    if not has_flock:
        lose_flock()
    Path("sweep-left.lock").write_text(FROM_ANOTHER_HOST.read_text())
    message = refusal()
    assert "process 4242 on node17.example" in message
    Path(re.search("If it has ended, delete (.*) and run this again", message)[1]).unlink()
    assert_free()


def test_flock_shows_that_a_writer_on_another_host_has_ended():
    Path("sweep-left.lock").write_text(FROM_ANOTHER_HOST.read_text().replace("false", "true"))
    assert_free()


@pytest.mark.parametrize("content", [b"", b"\xff\0", b"[]", b'{"version": 2}', b'{"version": 1, "pid": "x"}'])
def test_a_lock_file_that_cannot_be_read_counts_only_without_flock(lose_flock, content):
    Path("sweep-left.lock").write_bytes(content)
    assert_free()
    lose_flock()
    Path("sweep-left.lock").write_bytes(content)
    assert "delete sweep-left.lock" in refusal()


def test_writers_that_start_together_never_both_get_in(lose_flock):
    lose_flock()
    writers = 4
    together = threading.Barrier(writers, timeout=60)

    def gets_in(_):
        together.wait()
        try:
            with held():
                together.wait()  # until all have their answers
                return True
        except InputError:
            together.wait()
            return False

    with ThreadPoolExecutor(writers) as pool:
        assert max(sum(pool.map(gets_in, range(writers))) for _ in range(5)) == 1
    assert lock_files() == []
