"""What the benchmarks share: figures with their targets, and the command line that collects them."""

import argparse
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

import pandas as pd


class Figure(NamedTuple):
    figure: str
    measured: float
    target: str = ""
    met: bool | None = None


def noted(figure: str, measured: float) -> Figure:
    return Figure(figure, float(measured))


def at_least(figure: str, measured: float, target: float) -> Figure:
    return Figure(figure, float(measured), f">= {target:g}", bool(float(measured) >= target))


def at_most(figure: str, measured: float, target: float) -> Figure:
    return Figure(figure, float(measured), f"<= {target:g}", bool(float(measured) <= target))


def finish(description: str, studies: Iterable[Callable[[Path], Iterable[Figure]]], out: str) -> None:
    """Run the studies that the command line names, and write each one's figures to a CSV file."""
    by_name = {study.__name__.replace("_", "-"): study for study in studies}
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("studies", nargs="*", metavar="STUDY", help=f"of {', '.join(by_name)}; default: all")
    parser.add_argument("--out", type=Path, default=Path(out))
    arguments, missed = parser.parse_args(), False
    if unknown := set(arguments.studies) - set(by_name):
        parser.error(f"no such study: {', '.join(sorted(unknown))}")
    arguments.out.mkdir(parents=True, exist_ok=True)
    for name in arguments.studies or by_name:
        table = pd.DataFrame(by_name[name](arguments.out / name))
        table.to_csv(arguments.out / f"{name}.csv", index=False, float_format="%.4g")
        shown = table.assign(met=table["met"].map({True: "met", False: "MISSED", None: ""}))
        print(f"\n{name}\n{shown.to_string(index=False, float_format='{:.4g}'.format)}", flush=True)
        missed |= bool(table["met"].eq(False).any())
    sys.exit(missed)
