"""Two-machine flow-shop scheduling with a conflict graph.

The public names are those in `__all__` here, in `flowshop.graph` and in `flowshop.report`.
"""

from typing import TYPE_CHECKING

from flowshop.lazy import exports

if TYPE_CHECKING:
    from flowshop.claims.reproduce import reproduce as reproduce
    from flowshop.errors import CheckFailed as CheckFailed
    from flowshop.errors import InputError as InputError
    from flowshop.errors import InputNotice as InputNotice
    from flowshop.errors import UnsupportedInstance as UnsupportedInstance
    from flowshop.formats.instances import read_instance as read_instance
    from flowshop.formats.writing import write_instance as write_instance
    from flowshop.generators.families import generate as generate
    from flowshop.generators.families import known_optimum as known_optimum
    from flowshop.harness.provenance import provenance as provenance
    from flowshop.harness.replay import replay as replay
    from flowshop.harness.table import read_runs as read_runs
    from flowshop.hunting.hunt import hunt as hunt
    from flowshop.model.checker import check as check
    from flowshop.model.instance import Instance as Instance
    from flowshop.model.result import Result as Result
    from flowshop.model.schedule import Schedule as Schedule
    from flowshop.solvers.ordering import schedule_in_order as schedule_in_order
    from flowshop.solvers.solve import solve as solve
    from flowshop.status import Status as Status
    from flowshop.study import sweep as sweep

__version__ = "0.1.0"

_HOMES = {
    "claims.reproduce": ["reproduce"],
    "errors": ["CheckFailed", "InputError", "InputNotice", "UnsupportedInstance"],
    "formats.instances": ["read_instance"],
    "formats.writing": ["write_instance"],
    "generators.families": ["generate", "known_optimum"],
    "harness.provenance": ["provenance"],
    "harness.replay": ["replay"],
    "harness.table": ["read_runs"],
    "hunting.hunt": ["hunt"],
    "model.checker": ["check"],
    "model.instance": ["Instance"],
    "model.result": ["Result"],
    "model.schedule": ["Schedule"],
    "solvers.ordering": ["schedule_in_order"],
    "solvers.solve": ["solve"],
    "status": ["Status"],
    "study": ["sweep"],
}
__all__, __getattr__, __dir__ = exports(__name__, _HOMES)
