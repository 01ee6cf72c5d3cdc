import gzip
import tracemalloc

import pytest

from flowshop import InputError, read_instance
from flowshop._util import files

HUGE = 10**12
LAUGHS = "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(12))
FILES = {
    "dimacs": (f"p edge {HUGE} 1\ne 1 2\n", "too many vertices"),
    "dimacs edges": (f"p edge 2 {HUGE}\ne 1 2\n", "cut short"),
    "binary dimacs": ("18\np edge 50000000 1\n\0", "cut short"),
    "hcp": (f"DIMENSION : {HUGE}\nEDGE_DATA_SECTION\n-1\n", "too many vertices"),
    "edge list": (f"{HUGE} 1\n1 2\n", "too many vertices"),
    "snap": (f"# Nodes: {HUGE} Edges: 1\n1 2\n", "too many vertices"),
    "metis": (f"{HUGE} 2\n2\n1 3\n2\n", "too many vertices"),
    "mtx": (f"%%MatrixMarket matrix coordinate pattern general\n{HUGE} {HUGE} 0\n", "too many vertices"),
    "mtx array": ("%%MatrixMarket matrix array real general\n1000000 1000000\n1\n", "cut short"),
    "sparse6": (":~~~~~~~~\n", "read up to 1,000,000"),
    "graph6": ("~}~~??\n", "cut short"),
    "gzip": (gzip.compress(b"\n" * 10**7) * 1000, "100 times its size"),
    "deep gml": ("graph [ " + "a [ " * 10**6, "nested too deeply"),
    "deep xml": ("<graphml><graph><data>" + "<a>" * 10**6, "nested too deeply"),
    "entities": (f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{LAUGHS}]><graphml>&e12;</graphml>', "entities"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_claim_beyond_the_limits_is_refused_before_it_is_allocated(samples, saved, name):
    content, message = FILES[name]
    path = saved(content)
    read_instance(conflicts=samples / "paw.col")  # loads the kernels
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read_instance(conflicts=path)
        assert tracemalloc.get_traced_memory()[1] < 64 * 2**20
    finally:
        tracemalloc.stop()


def test_an_oversized_file_is_not_read(saved):
    path = saved("")
    with path.open("r+b") as file:
        file.truncate(files.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 2 GiB"):
        read_instance(path)
