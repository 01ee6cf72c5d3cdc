"""A kernel gives the right answer whatever has become of its files, and mends them where it can."""

import errno
import os
import random
import resource
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pandas as pd
import pytest

from flowshop._jit import cache, store
from flowshop._jit.decorators import kernel


def triple(number):
    return 3 * number


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(store, "cache_folder", cache.cache_folder.__wrapped__)
    store._say_not_kept.cache_clear()
    return tmp_path / "flowshop-kernels"


def was_loaded(number=5):
    """Call the kernel as a new process would."""
    compiled = kernel(triple)
    assert compiled(number) == 3 * number
    return bool(compiled.stats.cache_hits)


def files_in(folder):
    return sorted(path for path in folder.rglob("*") if path.is_file())


def flip_a_bit(file, rng):
    content = bytearray(file.read_bytes())
    content[rng.randrange(len(content))] ^= 1 << rng.randrange(8)
    file.write_bytes(content)


def put_a_file_for(folder):
    shutil.rmtree(folder)
    folder.write_text("no folder")


def put_a_folder_for(file):
    file.unlink()
    (file / "inner").mkdir(parents=True)


DAMAGE = {
    "empty": lambda file, rng: os.truncate(file, 0),
    "cut short": lambda file, rng: os.truncate(file, file.stat().st_size // 2),
    "garbage": lambda file, rng: file.write_bytes(rng.randbytes(500)),
    "zeros": lambda file, rng: file.write_bytes(bytes(file.stat().st_size)),
    "a flipped bit": flip_a_bit,
    "a folder for the file": lambda file, rng: put_a_folder_for(file),
    "a file for its folder": lambda file, rng: put_a_file_for(file.parent),
    "a file for the whole cache": lambda file, rng: put_a_file_for(file.parents[1]),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_is_healed(folder, damage, caplog):
    assert not was_loaded()
    [file] = files_in(folder)
    DAMAGE[damage](file, random.Random(1))
    assert [was_loaded(), was_loaded()] == [False, True]
    assert files_in(folder) == [file]
    assert "not kept" not in caplog.text


def test_no_file_with_a_flipped_bit_is_loaded(folder):
    compiled, rng = kernel(triple), random.Random(2)
    compiled(5)
    [file] = files_in(folder)
    sound = file.read_bytes()
    assert compiled._cache.load_overload((numba.int64,), compiled.targetctx)
    for _ in range(200):
        file.write_bytes(sound)
        flip_a_bit(file, rng)
        assert compiled._cache.load_overload((numba.int64,), compiled.targetctx) is None


def test_the_code_for_other_arguments_is_not_run(folder):
    assert [was_loaded(5), was_loaded(0.5), was_loaded(5), was_loaded(0.5)] == [False, False, True, True]
    first, second = files_in(folder)
    contents = first.read_bytes(), second.read_bytes()
    second.write_bytes(contents[0])
    first.write_bytes(contents[1])
    assert [was_loaded(5), was_loaded(0.5)] == [False, False]


def test_the_code_of_another_numba_is_not_run(folder, monkeypatch):
    assert numba.__version__ in store._TOOLS
    was_loaded()
    monkeypatch.setattr(store, "_TOOLS", ("another",))
    assert not was_loaded()


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EDQUOT, errno.EROFS, errno.EACCES])
def test_a_cache_that_cannot_be_written_is_done_without(folder, monkeypatch, caplog, code):
    def fail(path, content):
        path.touch()
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(Path, "write_bytes", fail)
    assert [was_loaded(), was_loaded()] == [False, False]
    assert caplog.text.count(f"{folder} cannot be written ({os.strerror(code)})") == 1
    assert files_in(folder) == []


def test_no_place_for_a_cache_is_done_without(folder, monkeypatch, caplog):
    monkeypatch.setattr(store, "cache_folder", lambda: None)
    assert not was_loaded()
    assert "set NUMBA_CACHE_DIR" in caplog.text


def test_a_kernel_whose_source_is_unknown_is_not_kept(folder):
    for factor in (2, 3):
        cell = {"__name__": "a_notebook"}
        exec(f"def times(number): return {factor} * number", cell)
        assert kernel(cell["times"])(5) == 5 * factor


MINE = """import flowshop
from flowshop._jit.decorators import kernel
@kernel
def first_job(n):
    return n - 1
def solve(instance):
    first = first_job(instance.n)
    return flowshop.Schedule.from_paths([job] for job in [first, *range(first)])
"""


@pytest.mark.long
def test_solve_and_the_children_of_a_sweep_go_on(tmp_path):
    """Each finds one kernel damaged, in the real cache. For the sweep, that is also too full to take it."""
    (tmp_path / "mine.py").write_text(MINE)
    (tmp_path / "one.csv").write_text("job,p1,p2\na,1,1\nb,1,1\n")
    (tmp_path / "c.toml").write_text('solvers = ["mine.py:solve"]\n[[instances]]\nfiles = "one.csv"\n')

    def flowshop(line, **how):
        command = [sys.executable, "-B", "-m", "flowshop", *line.split()]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **how)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def sizes():
        return [file.stat().st_size for file in cache.cache_folder().glob("*/first_job-*")]

    def empty_the_file():
        for file in cache.cache_folder().glob("*/first_job-*"):
            os.truncate(file, 0)

    flowshop("solve one.csv --solver mine.py:solve")
    empty_the_file()
    assert "4 (checked)" in flowshop("solve one.csv --solver mine.py:solve")
    limit = max(sizes()) - 1000
    assert limit > 0
    empty_the_file()
    flowshop(
        "sweep c.toml --no-report",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert pd.read_csv(tmp_path / "results/c/runs.csv").makespan.tolist() == [4]
    assert set(sizes()) == {0}
