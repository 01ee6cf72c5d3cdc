"""The examples of docs/formats.md and docs/graph-formats.md, each fenced under the name of its format."""

import re
from pathlib import Path

import pytest

from flowshop import read_instance
from flowshop.formats.options import GRAPH_FORMATS

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")

PAGE = "".join(page.read_text("utf-8") for page in (Path(__file__).parents[2] / "docs").glob("*formats.md"))
EXAMPLES = dict(re.findall(r"(?ms)^```([\w-]+)\n(.*?)^```", PAGE))


@pytest.mark.parametrize("format", sorted(set(GRAPH_FORMATS) - {"edgelist", "sparse6"}))
def test_each_graph_is_the_path_that_the_page_promises(saved, format):
    path = saved(EXAMPLES[format])
    instance = read_instance(agreements=path)
    assert instance == read_instance(agreements=path, format=format, graph=2 if format == "graph6" else None)
    assert instance.agreements().tolist() == [[0, 1], [1, 2]]
    assert instance.n == (3 if format == "edgelist-titles" else 4)


@pytest.mark.parametrize(
    ("format", "p2"),
    [
        ("csv", [75, 40, 0]),
        ("json", [75, 20, 10]),
        ("taillard", [3, 7, 2]),
        ("orlib", [3, 7, 2]),
        ("job-rows", [3, 7, 2]),
    ],
)
def test_each_file_of_jobs_is_read(saved, format, p2):
    assert read_instance(saved(EXAMPLES[format])).p2.tolist() == p2
