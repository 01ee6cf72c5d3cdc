import os
import signal
from contextlib import suppress

import psutil
import pytest

from tests.harness.support import MARK, marked


@pytest.fixture(autouse=True)
def own_folder_and_processes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(MARK, os.urandom(8).hex())
    # A shell's background job ignores Ctrl-C, and its children would too.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
    for process in marked():
        with suppress(psutil.Error):
            process.kill()


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return write
