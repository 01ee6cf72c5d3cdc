"""Two-machine flow-shop scheduling with a conflict graph.

The public names are those in `__all__` here, in `flowshop.graph` and in `flowshop.report`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from flowshop.claims.reproduce import reproduce
    from flowshop.errors import CheckFailed, InputError, InputNotice, UnsupportedInstance
    from flowshop.formats.instances import read_instance, write_instance
    from flowshop.generators.families import generate, known_optimum
    from flowshop.harness.provenance import provenance
    from flowshop.harness.replay import replay
    from flowshop.harness.table import read_runs
    from flowshop.hunting.hunt import hunt
    from flowshop.model.checker import check
    from flowshop.model.instance import Instance
    from flowshop.model.result import Result
    from flowshop.model.schedule import Schedule
    from flowshop.solvers.ordering import schedule_in_order
    from flowshop.solvers.solve import solve
    from flowshop.status import Status
    from flowshop.study import sweep

__version__ = "0.1.0"

# Each name is imported on first use, so that `flowshop --help` loads nothing heavy.
_HOMES = {
    "CheckFailed": "errors",
    "InputError": "errors",
    "InputNotice": "errors",
    "Instance": "model.instance",
    "Result": "model.result",
    "Schedule": "model.schedule",
    "Status": "status",
    "UnsupportedInstance": "errors",
    "check": "model.checker",
    "generate": "generators.families",
    "hunt": "hunting.hunt",
    "known_optimum": "generators.families",
    "provenance": "harness.provenance",
    "read_instance": "formats.instances",
    "read_runs": "harness.table",
    "replay": "harness.replay",
    "reproduce": "claims.reproduce",
    "schedule_in_order": "solvers.ordering",
    "solve": "solvers.solve",
    "sweep": "study",
    "write_instance": "formats.instances",
}
__all__ = [
    "CheckFailed",
    "InputError",
    "InputNotice",
    "Instance",
    "Result",
    "Schedule",
    "Status",
    "UnsupportedInstance",
    "check",
    "generate",
    "hunt",
    "known_optimum",
    "provenance",
    "read_instance",
    "read_runs",
    "replay",
    "reproduce",
    "schedule_in_order",
    "solve",
    "sweep",
    "write_instance",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'flowshop' has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(f"flowshop.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return __all__
