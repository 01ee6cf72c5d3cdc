"""Draw a planned instance with our own code: for a run, and again later if it was too large to store."""

from flowshop.families.random_graphs import with_random_conflicts
from flowshop.families.registry import family_of
from flowshop.harness.planning.plan import DENSITY, PlannedInstance
from flowshop.model.instance import Instance


def drawn_by_us(planned: PlannedInstance, jobs: Instance | None) -> Instance:
    """That of a built-in family, or the `jobs` of a file under random conflicts. No user's code runs."""
    if jobs is not None:
        return with_random_conflicts(jobs, planned.parameters[DENSITY], planned.seed)
    return family_of(planned.family, planned.parameters).draw(planned.seed)
