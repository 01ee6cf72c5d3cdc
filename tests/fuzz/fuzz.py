"""Coverage-guided fuzzing of one parser: python -m tests.fuzz.fuzz TARGET [-max_total_time=120]

Anything but a result or a clean refusal stops the run, and its input is saved as crash-*.
"""

import os
import pkgutil
import shutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path


def main():
    os.environ["NUMBA_DISABLE_JIT"] = "1"  # so that the scanner shows its coverage and checks its indices
    import atheris

    with atheris.instrument_imports(include=["flowshop"], enable_loader_override=False):
        from flowshop import formats
        from flowshop.formats.graphs import graph6, graph_file
        from tests.fuzz.targets import TARGETS, attempt, samples

        # The registry would import a parser only when it is called, which is too late to be instrumented.
        for module in pkgutil.walk_packages(formats.__path__, "flowshop.formats."):
            import_module(module.name)

    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        sys.exit(f"{__doc__}\nTargets: {', '.join(TARGETS)}")
    target = sys.argv[1]
    graph_file.MAX_JOBS = graph6.MAX_VERTICES = 5000  # a valid header of millions only costs time
    with tempfile.TemporaryDirectory() as folder:
        corpus, path = Path(folder, "corpus"), Path(folder, "input")
        corpus.mkdir()
        for sample in samples(target):
            shutil.copy(sample, corpus)

        def run(data):
            path.write_bytes(data)
            attempt(target, path)

        defaults = ["-max_total_time=120", "-max_len=1000", "-timeout=10"]
        atheris.Setup([sys.argv[0], *defaults, *sys.argv[2:], str(corpus)], run)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
