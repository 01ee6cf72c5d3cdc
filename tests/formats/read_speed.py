"""Reading 2,000,000 edges, against pandas' read_csv: python -m tests.formats.read_speed"""

import tempfile
import time
import timeit
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import flowshop

N, M = 500_000, 2_000_000


def main():
    rng = np.random.default_rng(0)
    edges = rng.integers(1, N + 1, (M, 2))
    banner = "%%MatrixMarket matrix coordinate pattern general"
    layouts = {  # the lines above the edges, the line of each, and the edges
        "edge list": ("", "{} {}\n", edges),
        "with a header": (f"{N} {M}\n", "{} {}\n", edges),
        "CSV": ("source,target\n", "{},{}\n", edges),
        "weighted": ("", "{} {} 0.25\n", edges),
        "scattered ids": ("", "{} {}\n", rng.integers(0, 10**9, N + 1)[edges]),
        "names": ("", "v{},v{}\n", edges),
        "DIMACS": (f"p edge {N} {M}\n", "e {} {}\n", edges),
        "HCP": (f"DIMENSION : {N}\nEDGE_DATA_SECTION\n", "{} {}\n", edges),
        "Matrix Market": (f"{banner}\n{N} {N} {M}\n", "{} {}\n", edges),
    }
    warnings.simplefilter("ignore", flowshop.InputNotice)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        for name, (head, line, pairs) in layouts.items():
            path.write_text(head + "".join(map(line.format, *pairs.T.tolist())) + "-1\n" * (name == "HCP"))
            shape = {"sep": "," if "," in line else " ", "skiprows": head.count("\n"), "header": None}
            readers = partial(flowshop.read_instance, agreements=path), partial(pd.read_csv, path, **shape)
            ours, theirs = (min(timeit.repeat(f, timer=time.process_time, number=1)) for f in readers)
            print(f"{name:14} {ours:.2f} s, {ours / theirs:.1f} times pandas' {theirs:.2f} s", flush=True)


if __name__ == "__main__":
    main()
