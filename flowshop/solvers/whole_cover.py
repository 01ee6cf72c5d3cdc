"""A path cover whose components are improved one at a time, and which reports each gain as a schedule."""

from collections.abc import Callable

from flowshop._util.arrays import Ints
from flowshop.graph.path_cover.subproblems import Subproblem
from flowshop.graph.structures.paths import Paths
from flowshop.model.schedule import schedule_of
from flowshop.solvers.contract import Request


class WholeCover:
    """The cover of all `n` jobs by `path_count` paths, which `paths_of` makes from `links`.

    A copy of the links for each gain would cost O(n) time, however small the component. So a report reads
    them only when it is built. That is sound, since each change to them is followed by a new report.
    """

    def __init__(
        self, n: int, links: Ints, path_count: int, paths_of: Callable[[Ints], Paths], request: Request
    ) -> None:
        self.path_count = path_count
        self._n = n
        self._links = links
        self._paths_of = paths_of
        self._request = request
        self._paths_elsewhere = 0  # outside the component whose turn it is
        self._report()

    def turn_to(self, subproblem: Subproblem) -> None:
        """Call this before a component's cover changes."""
        self._paths_elsewhere = self.path_count - subproblem.path_count

    def take_in(self, subproblem: Subproblem) -> None:
        """Write that component's cover into the links, during its turn or at the end of it."""
        subproblem.write_into(self._links)
        self.path_count = self._paths_elsewhere + subproblem.path_count
        self._report()

    def paths(self) -> Paths:
        """The cover as it stands."""
        return self._paths_of(self._links)

    def _report(self) -> None:
        self._request.improved(lambda: schedule_of(self.paths()), self._n + self.path_count)
