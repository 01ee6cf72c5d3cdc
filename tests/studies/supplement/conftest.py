import shutil

import pytest

from flowshop.studies.supplement.export import export
from tests.studies.supplement.study import run_study
from tests.studies.supplement.support import unpacked, zipped


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    return run_study(tmp_path_factory.mktemp("private place"))


@pytest.fixture(scope="session")
def supplement(study):
    export(study, study.with_name("study.zip"))
    return study.with_name("study.zip")


@pytest.fixture
def files(supplement):
    return unpacked(supplement)


@pytest.fixture
def folder(study, tmp_path):
    """A copy of the study's folder, for a test to change."""
    return shutil.copytree(study, tmp_path / "copy")


@pytest.fixture
def verify(cli, tmp_path):
    return lambda files: cli("verify", zipped(files, tmp_path / "changed.zip"))


@pytest.fixture
def round_trip(cli, tmp_path):
    """Export a folder, see that it verifies, and give its files and what `verify` printed."""

    def round_trip(folder):
        exported = cli("export", folder, "--output", tmp_path / "out.zip")
        assert exported.exit_code == 0, exported.output
        verified = cli("verify", tmp_path / "out.zip")
        assert verified.exit_code == 0, verified.output
        assert "does not know" not in verified.stdout  # a new column of runs needs its check
        return unpacked(tmp_path / "out.zip"), verified.stdout

    return round_trip
