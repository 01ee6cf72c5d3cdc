"""`make install`, with the real pip, on a tiny project whose libraries come from a folder."""

import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="needs make")

PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
BACKEND = """import os, shutil
def build_editable(wheel_directory, config_settings=None, metadata_directory=None):
    return os.path.basename(shutil.copy("project-1-py3-none-any.whl", wheel_directory))
"""


def write_wheel(folder, name, version, more=""):
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        info = f"{name}-{version}.dist-info"
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{more}")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr(f"{info}/RECORD", "")


def test_a_pin_without_a_wheel_gives_way_to_the_range_and_is_never_built(tmp_path):
    shutil.copy(Path(__file__).parents[1] / "Makefile", tmp_path)
    (tmp_path / "pyproject.toml").write_text(PYPROJECT)
    (tmp_path / "backend.py").write_text(BACKEND)
    write_wheel(tmp_path, "project", 1, "Requires-Dist: library>=1\n")
    (shelf := tmp_path / "shelf").mkdir()
    write_wheel(shelf, "library", 1)
    write_wheel(shelf, "library", 2)
    (source := tmp_path / "library-3").mkdir()
    (source / "pyproject.toml").write_text(PYPROJECT)
    (source / "backend.py").write_text(f"open({str(tmp_path / 'built')!r}, 'w')")
    with tarfile.open(shelf / "library-3.tar.gz", "w:gz") as archive:
        archive.add(source, source.name)

    def install(pin):
        (tmp_path / "constraints.txt").write_text(f"library=={pin}\n")
        (tmp_path / ".venv" / ".installed").unlink(missing_ok=True)  # some makes count only whole seconds
        pip = {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": shelf.as_uri()}
        command = ["make", "install", f"PYTHON={sys.executable}"]
        environment = pip | {"PATH": os.environ["PATH"]}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        [installed] = tmp_path.glob(".venv/lib/*/site-packages/library-*")
        return installed.name, "Falling back to the ranges" in done.stdout

    assert install(pin=3) == ("library-2.dist-info", True)
    assert not (tmp_path / "built").exists()
    assert install(pin=1) == ("library-1.dist-info", False)
