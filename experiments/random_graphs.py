"""The ratios of the path-cover algorithms on random agreement graphs, by mean degree.

Writes runs.csv, table.csv and the plot ratio.pdf, .svg and .png to results/ratio-by-degree/.
"""

from pathlib import Path

import flowshop
from flowshop.report import plot_ratio, save_figure

CONFIG = Path(__file__).parents[1] / "configs" / "ratio-by-degree.toml"
OUT = Path("results", CONFIG.stem)

runs = flowshop.sweep(CONFIG, OUT, report=False)
# `ratio_max` equals `ratio` where the optimum is proven, and is an upper bound on it elsewhere.
table = runs.groupby(["agreement_degree", "solver"]).agg(
    runs=("status", "size"), proven=("ratio", "count"), mean=("ratio_max", "mean"), worst=("ratio_max", "max")
)
table.to_csv(OUT / "table.csv")
save_figure(plot_ratio(runs, "agreement_degree", bounds=False), OUT / "ratio")
print(table.round(4).to_string())
