"""What the terminal says of a table of runs: each solver's ratios, and the caveats."""

from pathlib import Path

import pandas as pd

from flowshop._util.messages import counted
from flowshop.cli.printing import print_table, warn
from flowshop.report.caveats import caveats
from flowshop.report.instances import count_instances
from flowshop.report.rows import partial_notice, unsupported
from flowshop.report.tables.rounding import NOTHING, least_ratio, ratio
from flowshop.report.tables.summaries import common_summary, summary_table, unequal_families


def print_summary(runs: pd.DataFrame) -> None:
    """A line for each solver, and if their instances differ, another on those that they have in common."""
    summary = summary_table(runs, by_family=False)
    total = count_instances(runs)
    _print_solvers(summary, total)
    if summary["unproven"].any():
        print("Some optima are not proven, so the true mean lies between those of ratio_min and ratio_max.")
    if summary["spread"].notna().any():
        print("An instance's runs are averaged. BEST takes their best, and SPREAD their standard deviation.")
    if unequal_families(summary):
        common = common_summary(runs, by_family=False)
        print("\nThese lines rest on different instances, and cannot be compared.", end=" ")
        if common.empty:
            print("None is common to all solvers.")
        else:
            print(f"On the {counted(common['instances'].max(), 'instance')} that they have in common:")
            _print_solvers(common, total)
    print_caveats(runs)


def print_caveats(runs: pd.DataFrame) -> None:
    for caveat in caveats(runs):
        is_partial = caveat == partial_notice(runs)
        warn(f"This sweep is partial: {runs.attrs['missing']:,} runs are missing." if is_partial else caveat)


def print_failed_bounds(table: Path) -> None:
    """Count the runs in a bounds.csv that gave no value, although their bound takes the instance."""
    bounds = pd.read_csv(table, usecols=["value", "status"])
    if failures := (bounds["value"].isna() & ~unsupported(bounds)).sum():
        warn(f"Failed runs of bounds: {failures:,}. The column `message` of {table.name} says why.")


def _print_solvers(summary: pd.DataFrame, total: int) -> None:
    """`summary` is a `summary_table` of a sweep with `total` instances."""
    bound = summary["unproven"] > 0
    columns = {
        "SOLVER": summary["solver"].tolist(),
        "INSTANCES": [f"{count:,} of {total:,}" for count in summary["instances"]],
        "RUNS": [f"{count:,}" for count in summary["runs"] + summary["unsupported"]],
        "FAILED": [f"{count:,}" for count in summary["failures"]],
    }
    if summary["unsupported"].any():
        columns["UNSUPPORTED"] = [f"{count:,}" for count in summary["unsupported"]]
    columns["MEAN RATIO"] = list(map(_bracket, summary["mean_ratio_min"], summary["mean_ratio"], bound))
    if summary["spread"].notna().any():
        columns["BEST"] = list(map(_plain, summary["best_ratio"], bound))
        columns["SPREAD"] = list(map(_plain, summary["spread"]))
    columns["WORST RUN"] = list(map(_plain, summary["worst_ratio"], bound))
    print_table([list(columns), *zip(*columns.values(), strict=True)])


def _plain(value: float, is_bound: bool = False) -> str:
    """A ratio in ASCII, which every terminal can print."""
    return ratio(value, is_bound).replace("≤", "<=").replace(NOTHING, "-")


def _bracket(least: float, most: float, is_bound: bool) -> str:
    if not is_bound:
        return _plain(most)
    return f"{least_ratio(least, is_bound).removeprefix('≥')} to {ratio(most, is_bound).removeprefix('≤')}"
