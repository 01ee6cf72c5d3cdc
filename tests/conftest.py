import os
from pathlib import Path

import pytest
from typer.testing import CliRunner

from flowshop.cli.main import app


@pytest.fixture(scope="session")
def data():
    """The folder of public test data, which is not part of the project."""
    folder = os.environ.get("FLOWSHOP_DATA")
    if not folder:
        pytest.skip("FLOWSHOP_DATA does not name the folder of public test data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def claims_study(tmp_path_factory):
    """The folder of a sweep with trusted and false bounds, options and metrics. No test changes it."""
    from tests.studies.claims_study import run_claims_study

    return run_claims_study(tmp_path_factory.mktemp("private claims"))


@pytest.fixture
def cli():
    return lambda *words, input=None: CliRunner().invoke(
        app, [*map(str, words)], input, catch_exceptions=False
    )


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    """A command line, in the test's own folder."""
    monkeypatch.chdir(tmp_path)
    return lambda line, input=None: cli(*line.split(), input=input)


@pytest.fixture
def saved(tmp_path):
    """Save text or bytes under a name that says nothing of the format."""

    def save(content):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save
