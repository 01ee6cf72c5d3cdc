"""The ratio on two equal cliques of unit jobs, where Algorithm C's tends to 3/2.

Writes runs.csv, table.csv and the plot ratio.pdf, .svg and .png to results/balanced-cliques/.
"""

from pathlib import Path

import flowshop
from flowshop.report import plot_tightness, save_figure

CONFIG = Path(__file__).parents[1] / "configs" / "balanced-cliques.toml"
OUT = Path("results", CONFIG.stem)

runs = flowshop.sweep(CONFIG, OUT, report=False)
table = runs.pivot_table("ratio", index="n", columns="solver", aggfunc="max")
table["(3n/2)/(n+1)"] = 1.5 * table.index / (table.index + 1)
table.to_csv(OUT / "table.csv")
save_figure(plot_tightness(runs), OUT / "ratio")
print(table.round(4).to_string())
