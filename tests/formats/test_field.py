"""Small files that are modelled on public ones, each with its optimal makespan or its true fault."""

from pathlib import Path

import pytest

FIELD = Path(__file__).parent / "field"


def solve(cli, arguments):
    return cli("solve", *(word if word.startswith("--") else FIELD / word for word in arguments.split()))


@pytest.mark.parametrize(
    ("arguments", "read", "makespan"),
    [
        (
            "untitled-id-column.csv --conflicts untitled-id-column-conflicts.csv",
            "table and edgelist-titles, joined by id: 3 jobs, 1 conflict",
            36,
        ),
        ("--agreements hash-id-under-titles.csv", "edgelist-titles: 5 unit jobs, 4 agreements", 6),
        ("--agreements ids-with-space-hash.csv", "edgelist-titles: 3 unit jobs, 2 agreements", 4),
        ("--agreements konect-small-weights.edges", "edgelist: 4 unit jobs, 3 agreements", 5),
        ("--agreements header-and-unit-weights.txt", "edgelist-header: 6 unit jobs, 5 agreements", 10),
        ("--agreements pace-header.gr", "pace: ", 7),
        ("--agreements dimacs-no-p-line.col", "dimacs: ", 6),
        ("--agreements weighted-matrix.csv", "matrix: ", 4),
        ("--agreements node-link.json", "node-link: ", 5),
        ("--agreements adjacency-list.adjlist", "adjlist: 4 unit jobs, 4 agreements", 5),
        ("--agreements mtx-no-banner.mtx", "edgelist-header: 6 unit jobs, 3 agreements", 9),
        ("--conflicts bin-packing-conflicts.txt", "bppc: 4 unit jobs, 3 conflicts", 6),
        ("--agreements dimacs-geometry-lines.col", "dimacs: ", 6),
        ("--agreements hcp-fixed-edges-first.hcp", "hcp: ", 6),
        ("--agreements fortran-exponents.mtx", "mtx: ", 6),
        ("flowshop-n-m-job-rows.txt", "jobs", 25),
        ("taillard-square-no-labels.txt", "jobs", 29),
        ("taillard-header-last.txt", "jobs", 25),
        ("units-row.csv", "table: ", 25),
        ("strict-ooxml.xlsx", "xlsx: ", 11),
    ],
)
def test_solve_says_what_it_read_and_finds_the_optimum(cli, arguments, read, makespan):
    printed = solve(cli, arguments)
    rows = {line[:12].strip(): line[12:].strip() for line in printed.stdout.splitlines()}
    assert read in rows["read"]
    assert (rows["makespan"], rows["status"]) == (f"{makespan} (checked)", "optimal")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--agreements konect-counts-cut-short.edges", "5 edges and 3 follow"),
        ("job-shop-orlib.txt", "job shop"),
    ],
)
def test_refusals_have_their_true_cause_and_no_option(cli, arguments, cause):
    printed = solve(cli, arguments)
    assert printed.exit_code == 2 and cause in printed.stderr and " --" not in printed.stderr
