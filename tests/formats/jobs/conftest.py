from pathlib import Path

import pytest

from flowshop import InputError, read_instance
from tests.formats.advice import followed


@pytest.fixture
def field():
    return Path(__file__).parents[1] / "field"


@pytest.fixture
def advice(saved):
    """The instances that the refusal of a file of jobs leads to, in its order."""

    def follow(content):
        path = saved(content)
        with pytest.raises(InputError) as refusal:
            read_instance(path)
        return list(followed(str(refusal.value), path=path))

    return follow
