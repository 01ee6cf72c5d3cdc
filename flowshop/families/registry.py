"""The families by name."""

from typing import Any

from flowshop._util.settings import SettingError
from flowshop.errors import InputError, unknown
from flowshop.families.family import Family
from flowshop.families.random_graphs import (
    BalancedCliques,
    Classic,
    CliqueAndIndependent,
    Geometric,
    Gnp,
    Graph6,
    Grid,
    Groups,
    PlantedPath,
    PowerLaw,
    Regular,
    SunRich,
    Tree,
    TriangleChain,
)
from flowshop.model.instance import Instance

FAMILIES: dict[str, type[Family]] = {
    family.name: family
    for family in (
        *(Gnp, TriangleChain, BalancedCliques, SunRich, Tree, PlantedPath, Regular, Geometric, PowerLaw),
        *(Grid, Groups, CliqueAndIndependent, Graph6, Classic),
    )
}


def family_of(name: str, parameters: dict[str, Any]) -> Family:
    if name not in FAMILIES:
        raise SettingError(unknown("family", name, FAMILIES), "family")
    return FAMILIES[name].parse(parameters, name)


def generate(family: str, *, seed: int = 0, **parameters: Any) -> Instance:
    """Draw an instance. The same family, parameters and seed give the same instance.

    >>> generate("triangle-chain", k=4)
    <Instance: 12 unit jobs, 15 agreements>
    """
    try:
        return family_of(family, parameters).draw(seed)
    except MemoryError:
        raise InputError(f"{family}: this instance does not fit in memory") from None


def known_optimum(family: str, *, seed: int = 0, **parameters: Any) -> int | None:
    """The optimal makespan of the instance that `generate` draws, if the family's construction proves it.

    >>> known_optimum("triangle-chain", k=4)
    13
    """
    return family_of(family, parameters).optimum(generate(family, seed=seed, **parameters).n)
