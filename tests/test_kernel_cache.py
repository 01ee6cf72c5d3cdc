"""Where compiled kernels are kept when neither the install nor the home folder takes them."""

import os
import tempfile

import numba
import pytest

from flowshop import jit


@pytest.fixture
def last_resort(tmp_path, monkeypatch):
    """Nothing can be made below a plain file, not even by root."""
    (blocked := tmp_path / "blocked").touch()
    monkeypatch.setattr(jit, "__file__", str(blocked / "jit.py"))
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(blocked))
    return tmp_path / f"flowshop-kernels-{os.getuid()}"


def test_a_private_temporary_folder_is_used(last_resort):
    assert jit._cache_folder.__wrapped__() == last_resort
    assert last_resort.stat().st_mode & 0o777 == 0o700


def test_a_folder_that_others_can_write_to_is_not_used(last_resort):
    last_resort.mkdir()
    last_resort.chmod(0o777)
    assert jit._cache_folder.__wrapped__() is None
