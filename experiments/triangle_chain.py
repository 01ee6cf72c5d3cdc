"""The ratio on chains of k triangles, where Algorithm B's worst case tends to 4/3.

Writes runs.csv, table.csv and the plot ratio.pdf, .svg and .png to results/triangle-chain/.
"""

from pathlib import Path

import flowshop
from flowshop.report import plot_tightness, save_figure

CONFIG = Path(__file__).parents[1] / "configs" / "triangle-chain.toml"
OUT = Path("results", CONFIG.stem)

runs = flowshop.sweep(CONFIG, OUT, report=False)
table = runs.pivot_table("ratio", index="k", columns="solver", aggfunc="max")
table["4k/(3k+1)"] = 4 * table.index / (3 * table.index + 1)
table.to_csv(OUT / "table.csv")
save_figure(plot_tightness(runs), OUT / "ratio")
print(table.round(4).to_string())
