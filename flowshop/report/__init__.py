"""Figures and tables for a paper, from a sweep's DataFrame or one result. docs/reports.md is the manual."""

from typing import TYPE_CHECKING

from flowshop.lazy import exports

if TYPE_CHECKING:
    from flowshop.report.build import write_report as write_report
    from flowshop.report.canvas import paper_axes as paper_axes
    from flowshop.report.canvas import plotted_data as plotted_data
    from flowshop.report.comparison import plot_distribution as plot_distribution
    from flowshop.report.comparison import plot_profile as plot_profile
    from flowshop.report.cover import plot_cover as plot_cover
    from flowshop.report.curves import plot_ratio as plot_ratio
    from flowshop.report.figures import FigureSpec as FigureSpec
    from flowshop.report.gantt import plot_gantt as plot_gantt
    from flowshop.report.gantt import write_gantt as write_gantt
    from flowshop.report.heat_map import plot_heat_map as plot_heat_map
    from flowshop.report.saving import save_figure as save_figure
    from flowshop.report.tables import paired_table as paired_table
    from flowshop.report.tables import summary_table as summary_table
    from flowshop.report.tightness import plot_tightness as plot_tightness
    from flowshop.report.timing import plot_cactus as plot_cactus
    from flowshop.report.timing import plot_running_time as plot_running_time

_HOMES = {
    "build": ["write_report"],
    "canvas": ["paper_axes", "plotted_data"],
    "comparison": ["plot_distribution", "plot_profile"],
    "cover": ["plot_cover"],
    "curves": ["plot_ratio"],
    "figures": ["FigureSpec"],
    "gantt": ["plot_gantt", "write_gantt"],
    "heat_map": ["plot_heat_map"],
    "saving": ["save_figure"],
    "tables": ["paired_table", "summary_table"],
    "tightness": ["plot_tightness"],
    "timing": ["plot_cactus", "plot_running_time"],
}
__all__, __getattr__, __dir__ = exports(__name__, _HOMES)
