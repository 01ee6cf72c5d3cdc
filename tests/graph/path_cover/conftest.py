"""Small instances with their optimum, for the steps behind `auto` for unit jobs."""

import pytest

from flowshop import generate
from tests import oracles


@pytest.fixture(scope="session")
def solved():
    """Pairs of an instance and the fewest paths that cover its agreement graph."""
    cases = []
    for seed in range(600):
        family = ("gnp", "geometric", "power-law", "sun-rich")[seed % 4]
        degree = {} if family == "sun-rich" else {"agreement_degree": 1.5 + seed % 5 / 2}
        instance = generate(family, n=7 + seed % 6, seed=seed, **degree)
        cases.append((instance, oracles.fewest_paths(oracles.graph_of(instance))))
    return cases
