"""The ratios of the path-cover algorithms on random agreement graphs, by mean degree.

Writes runs.csv, table.csv and the plot ratio.pdf, .svg and .png to results/ratio-by-degree/.
"""

from pathlib import Path

import flowshop
from flowshop.report import plot_ratio, plotted_data, save_figure

CONFIG = Path(__file__).parents[1] / "configs" / "ratio-by-degree.toml"
OUT = Path("results", CONFIG.stem)

runs = flowshop.sweep(CONFIG, OUT, report=False)
ax = plot_ratio(runs, "agreement_degree", bounds=False)
save_figure(ax, OUT / "ratio")
# Each instance counts once. The true mean lies between `mean_min` and `mean`, which differ only if an optimum
# is not proven.
table = plotted_data(ax).set_index(["agreement_degree", "solver"]).sort_index()
table["proven"] = table["runs"] - table["unproven"]
table = table[["runs", "proven", "mean", "worst", "instances", "mean_min", "failures"]]
table.to_csv(OUT / "table.csv")
print(table.round(4).to_string())
