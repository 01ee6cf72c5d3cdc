from dataclasses import asdict
from pathlib import Path

import pytest

from flowshop import InputError
from flowshop.formats import instances
from tests.formats.advice import followed, untried_options


@pytest.fixture
def samples():
    return Path(__file__).parents[1] / "data"


@pytest.fixture(autouse=True)
def every_refusal_has_its_advice_followed(monkeypatch):
    """Whichever test meets a refusal, each option in it is one that was given, or an offer that holds."""
    read = instances._read

    def watched(path, conflicts, agreements, options, every):
        try:
            yield from read(path, conflicts, agreements, options, every)
        except InputError as error:
            arguments = {"path": path, "conflicts": conflicts, "agreements": agreements, **asdict(options)}
            given = {f"--{name}".replace("columns", "column") for name, value in arguments.items() if value}
            if not str(error).startswith(("--", "give ")):  # these are about the arguments, and no file
                assert set(untried_options(str(error))) <= given, error
            if "-" not in (path, conflicts, agreements):
                list(followed(str(error), **arguments))
            raise

    monkeypatch.setattr(instances, "_read", watched)
