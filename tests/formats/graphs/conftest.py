import warnings
from pathlib import Path
from typing import NamedTuple

import pytest

import flowshop


class Read(NamedTuple):
    ids: str
    edges: str
    notice: str


@pytest.fixture
def read_graph(saved):
    """Read a text as a graph, and give its ids, its edges and its notice as words."""

    def read(text, **options):
        with warnings.catch_warnings(record=True, action="always") as notices:
            instance = flowshop.read_instance(agreements=saved(text), **options)
        ids = instance.ids
        edges = " ".join(f"{ids[u]}-{ids[v]}" for u, v in instance.agreements().tolist())
        return Read(" ".join(ids), edges, "".join(str(notice.message) for notice in notices))

    return read


@pytest.fixture
def field_optimum():
    """The proved makespan of a file in tests/formats/field, whose edges are agreements."""

    def optimum(name, **options):
        with warnings.catch_warnings(action="ignore"):
            instance = flowshop.read_instance(
                agreements=Path(__file__).parents[1] / "field" / name, **options
            )
        result = flowshop.solve(instance)
        assert result.status == "optimal"
        return result.makespan

    return optimum
