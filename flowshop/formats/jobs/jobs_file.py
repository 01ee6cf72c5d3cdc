"""Jobs as a file lists them, before any graph is joined to them."""

from collections.abc import Sequence
from dataclasses import dataclass

from flowshop._util.arrays import Ints
from flowshop.model.relation import Relation


@dataclass(frozen=True)
class JobsFile:
    ids: Sequence[str] | range  # 1..n where the file gives none
    times: Ints  # shape (n, 2), in steps of 10^-`decimals`
    decimals: int = 0
    groups: Sequence[str] | None = None  # "" for none
    notes: Sequence[str] = ()
    pairs: Ints | None = None  # JSON alone lists pairs, and may name their relation
    relation: Relation | None = None
