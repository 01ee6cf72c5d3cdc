import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data():
    """The folder of public test data, which is not part of the project."""
    folder = os.environ.get("FLOWSHOP_DATA")
    if not folder:
        pytest.skip("FLOWSHOP_DATA does not name the folder of public test data")
    return Path(folder)
