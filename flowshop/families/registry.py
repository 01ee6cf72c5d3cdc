"""The families by name, and the public functions that draw from them."""

from typing import Any

from flowshop._util.settings import SettingError
from flowshop.errors import InputError, unknown
from flowshop.families.family import Family
from flowshop.families.random_graphs import Geometric, Gnp, PlantedPath, PowerLaw, Regular, Tree
from flowshop.families.structured import Classic, CliqueAndIndependent, Graph6, Grid, Groups
from flowshop.families.sun_rich import SunRich
from flowshop.families.tight import BalancedCliques, TriangleChain
from flowshop.model.instance import Instance

# In the order in which users see them.
_CLASSES: tuple[type[Family], ...] = (
    Gnp,
    TriangleChain,
    BalancedCliques,
    SunRich,
    Tree,
    PlantedPath,
    Regular,
    Geometric,
    PowerLaw,
    Grid,
    Groups,
    CliqueAndIndependent,
    Graph6,
    Classic,
)
FAMILIES = {family.name: family for family in _CLASSES}


def family_of(name: str, parameters: dict[str, Any]) -> Family:
    """The named family with these parameters. If either is not valid, a `SettingError` says why."""
    if name not in FAMILIES:
        raise SettingError(unknown("family", name, FAMILIES), "family")
    return FAMILIES[name].parse(parameters, name)


def generate(family: str, *, seed: int = 0, **parameters: Any) -> Instance:
    """Draw an instance. The same family, parameters and seed give the same instance.

    Parameters
    ----------
    family
        A family's name, such as "gnp" or "triangle-chain". The command `flowshop list` shows them all,
        each with its parameters.
    seed
        A whole number, 0 or more. It decides the graph, the numbering of the jobs and their times.
    **parameters
        The family's own, such as `n`. Every family also takes `min_time` and `max_time`, and draws each
        time uniformly from the one to the other. Both are 1 by default, which gives unit jobs.

    Returns
    -------
    Instance
        The jobs with their times and conflicts.

    Raises
    ------
    InputError
        If the family is unknown, the seed is not valid, a parameter is missing, unknown or not valid, or
        the instance is too large.

    Examples
    --------
    >>> generate("triangle-chain", k=4)
    <Instance: 12 unit jobs, 15 agreements>
    >>> generate("groups", n=20, groups=3, max_time=99, seed=1)
    <Instance: 20 jobs, 3 groups>
    """
    try:
        return family_of(family, parameters).draw(seed)
    except MemoryError:
        raise InputError(f"{family}: this instance does not fit in memory") from None


def known_optimum(family: str, *, seed: int = 0, **parameters: Any) -> int | None:
    """The optimal makespan of the instance that `generate` draws, if the family's construction proves it.

    It does for unit jobs of "triangle-chain", "balanced-cliques", "planted-path", "grid" and
    "clique-independent". The instance is drawn, but no solver runs.

    Parameters
    ----------
    family
        A family's name, as for `generate`.
    seed
        The seed of the draw.
    **parameters
        The family's parameters, as for `generate`.

    Returns
    -------
    int or None
        The optimum, or None if the construction does not fix it.

    Raises
    ------
    InputError
        Whenever `generate` would.

    Examples
    --------
    >>> known_optimum("triangle-chain", k=4)
    13
    >>> known_optimum("triangle-chain", k=4, max_time=9) is None
    True
    """
    chosen = family_of(family, parameters)
    instance = generate(family, seed=seed, **parameters)
    return chosen.optimum(instance.n)
