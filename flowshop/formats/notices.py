"""Notes on what an instance lost or may have gained on its way from the files."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.messages import counted
from flowshop.model.instance import Instance
from flowshop.model.relation import Relation

# The first comment that `write_instance` gives a DIMACS or an HCP file.
_STATED_RELATION = re.compile(r"(?m)^(?:c|COMMENT :) The edges are (\w+)\.$")
_STATED_WITHIN = 200  # characters; it is written in the first or second line, so this leaves room to spare


def lookalike_notes(what: str, names: Sequence[str]) -> list[str]:
    """A note on the first two names that look alike. `what` is "groups" or "vertices".

    A slip of case or spacing splits a group or a vertex in two, and so changes the conflicts.
    """
    first_spellings: dict[str, str] = {}
    for name in names:
        other = first_spellings.setdefault(_bare_letters(name), name)
        if other != name:
            return [f"the {what} {other!a} and {name!a} look alike, and are read as different {what}"]
    return []


def _bare_letters(name: str) -> str:
    """The name without its case, spaces, full stops and invisible characters.

    >>> _bare_letters("Dr. A"), _bare_letters("dr a")
    ('dra', 'dra')
    """
    folded = unicodedata.normalize("NFKC", name).casefold()
    letters = "".join(folded.split())
    if not letters.isprintable():
        letters = "".join(filter(str.isprintable, letters))
    return letters.replace(".", "")


def misleading_label_notes(ids: Sequence[str], labels: Sequence[str | None]) -> list[str]:
    """A note if a job could be taken for the node with its id as a label, as in networkx's GML of numbers."""
    if not labels or not all(labels) or len(set(labels)) < len(labels):
        return []  # the labels could not name the jobs
    known = set(ids)
    for name, label in zip(ids, labels, strict=True):
        if label != name and label in known:
            return [f"job {name!a} is the node with the label {label!a} (--match label names jobs by labels)"]
    return []


def dropped_pair_notes(instance: Instance, pairs: Ints, mirrored: bool = False) -> list[str]:
    """Notes on those of a file's `pairs` that the instance does not keep.

    `mirrored` says that the format lists each edge at both its ends, as a symmetric matrix does.
    """
    loops = int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
    listings_per_edge = 2 if mirrored else 1
    surplus = len(pairs) - loops - listings_per_edge * instance.listed_count
    dropped = []
    if surplus < 0:  # some edge lacks its mirror image
        dropped.append("the directions")
    if loops > 0:
        dropped.append(counted(loops, "loop"))
    if surplus > 0:
        dropped.append(counted(surplus, "repeated edge"))
    notes = [f"dropped {' and '.join(dropped)}"] if dropped else []

    if instance.relation is Relation.AGREEMENTS and instance.group_numbers is not None:
        overruled = instance.listed_count - instance.agreement_count
        if overruled > 0:
            notes.append(f"dropped {counted(overruled, 'agreement')} within a group, whose jobs conflict")
    return notes


def stated_relation_notes(text: str, relation: Relation) -> list[str]:
    """A note if a graph was exported as the one relation, and is read as the other."""
    stated = _STATED_RELATION.search(text[:_STATED_WITHIN])
    if stated and stated[1] != relation:
        return [f"the file says that its edges are {stated[1]}, and they were read as {relation}"]
    return []
