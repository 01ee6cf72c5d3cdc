"""What the fuzzer calls for each parser, and the samples that it starts from."""

import warnings
from pathlib import Path

from flowshop import CheckFailed, InputError, InputNotice, read_instance
from flowshop.formats.schedules.reader import read_schedule

SAMPLES = Path(__file__).parents[1] / "data"
FIELD = Path(__file__).parents[1] / "formats" / "field"


def graph(*formats):
    """Without a format, so that the detection is tried too, and then with each."""
    return [
        lambda path, format=format: read_instance(agreements=path, format=format)
        for format in (None, *formats)
    ]


def jobs(*formats):
    return [lambda path, format=format: read_instance(path, format=format) for format in (None, *formats)]


TARGETS = {
    "dimacs": (["paw.col", "paw.col.b", "dimacs-*"], graph("dimacs")),
    "pace": (["*.gr"], graph("pace")),
    "node-link": (["node-link.json"], graph("node-link")),
    "neighbours": (["*.adjlist", "bin-packing-*"], graph("adjlist", "bppc")),
    "hcp": (["*.hcp"], graph("hcp")),
    "edgelist": (
        ["paw-[hsn]*.txt", "paw.csv", "*.edges", "h[ae]*", "ids-*", "mtx-*"],
        graph("edgelist", "edgelist-header", "edgelist-titles"),
    ),
    "matrix": (["*-matrix.*"], graph("matrix")),
    "metis": (["paw.graph"], graph("metis")),
    "mtx": (["*.mtx"], graph("mtx")),
    "gml": (["paw.gml"], graph("gml")),
    "graphml": (["paw.graphml"], graph("graphml")),
    "graph6": (["paw.[gs]6"], graph("graph6")),
    "json": (["clinic.json"], jobs("json")),
    "table": (["clinic.csv", "units-row.csv", "untitled-id-column.csv"], jobs("table")),
    "benchmark": (
        ["shop-*", "flowshop-*", "taillard-*", "job-shop-*"],
        jobs("taillard", "orlib", "job-rows", "machine-rows"),
    ),
    "joined": (
        ["clinic-conflicts.csv", "clinic.col", "paw.gml"],
        [
            lambda path: read_instance(SAMPLES / "clinic.csv", agreements=path),
            lambda path: read_instance(SAMPLES / "shop-vrf.txt", conflicts=path),
        ],
    ),
    "schedule": (
        ["clinic-result.json", "clinic-schedule.csv"],
        [lambda path: read_schedule(path, read_instance(SAMPLES / "clinic.json"))],
    ),
}


def samples(target):
    patterns = TARGETS[target][0]
    return [
        path for pattern in patterns for folder in (SAMPLES, FIELD) for path in sorted(folder.glob(pattern))
    ]


def attempt(target, path):
    """How many of the target's readers take the file. The others must refuse it in one line, by name."""
    taken = 0
    for read in TARGETS[target][1]:
        with warnings.catch_warnings(action="error"):
            warnings.filterwarnings("ignore", category=InputNotice)
            try:
                read(path)
                taken += 1
            except (InputError, CheckFailed) as error:
                assert str(error).startswith(str(path)) and "\n" not in str(error), error
    return taken
