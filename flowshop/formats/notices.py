"""Notes on what an instance lost or may have gained on its way from the files."""

import unicodedata
from collections.abc import Sequence

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.messages import counted
from flowshop.model.instance import Instance
from flowshop.model.relation import Relation


def lookalikes(what: str, names: Sequence[str]) -> list[str]:
    """A slip of case or spacing splits a group or a vertex, and so changes the conflicts."""
    spellings: dict[str, str] = {}
    for name in names:
        letters = "".join(unicodedata.normalize("NFKC", name).casefold().split())
        letters = letters if letters.isprintable() else "".join(filter(str.isprintable, letters))
        if (other := spellings.setdefault(letters.replace(".", ""), name)) != name:
            return [f"the {what} {other!a} and {name!a} look alike, and are read as different {what}"]
    return []


def pair_notes(instance: Instance, pairs: Ints | None, mirrored: bool = False) -> list[str]:
    if pairs is None:
        return []
    loops = int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
    surplus = len(pairs) - loops - (1 + mirrored) * instance.listed_count
    parts = ["the directions"] * (surplus < 0)
    parts += [
        counted(count, what) for count, what in ((loops, "loop"), (surplus, "repeated edge")) if count > 0
    ]
    notes = [f"dropped {' and '.join(parts)}"] if parts else []
    if instance.relation is Relation.AGREEMENTS and instance.group_numbers is not None:
        overruled = instance.listed_count - instance.agreement_count
        notes += [f"dropped {counted(overruled, 'agreement')} within a group, whose jobs conflict"] * (
            overruled > 0
        )
    return notes
