"""A supplement's README, which tells a reader without flowshop what it holds and how to check it.

It states no result, since `verify` does not read prose.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from flowshop.report.tables.escaping import markdown
from flowshop.studies.supplement.layout import MOST_LISTED_PAIRS, Manifest


class Inventory(NamedTuple):
    """What the README must tell beyond the manifest."""

    code: dict[str, list[str]]  # by each folder of code, the labels that ran it
    without_code: list[str]  # the labels of users' solvers and bounds whose code is not stored
    trusted: list[str]  # the labels on whose claims a lower bound rests
    refuted: list[str]  # those with a false claim
    has_configs: bool
    has_kept_runs: bool
    has_outdated_runs: bool


_BODY = Path(__file__).with_name("readme_body.md")  # what is the same for all studies
_OPENING = """\
# Supplement: two-machine flow-shop scheduling with a conflict graph

Each job runs on machine M1 for the time `p1`, and afterwards on M2 for `p2`. A machine takes one job at a
time, and two jobs in conflict never run at once. The makespan is the time at which the last job ends.

flowshop {release} wrote this archive, in version {version} of its format. `flowshop verify FILE.zip` checks
each schedule and computes each number again. All files are plain text, so you can also check them without it.
"""


def readme(manifest: Manifest, inventory: Inventory) -> str:
    parts = [_OPENING.format(release=manifest.flowshop, version=manifest.version)]
    if notes := list(_notes(manifest, inventory)):
        parts.append("## About this study\n\n" + "".join(f"- {note}\n" for note in notes))
    return "\n".join([*parts, _BODY.read_text("utf-8")])


def _notes(manifest: Manifest, inventory: Inventory) -> Iterator[str]:
    if manifest.missing:
        yield "**The sweep is partial.** `missing` in `supplement.json` counts the runs still to do."
    if inventory.has_outdated_runs:
        yield "**Some rows are `outdated`.** They show an earlier result, and are waiting to be done again."
    if inventory.has_kept_runs:
        yield "**Some runs are `kept`.** They were accepted although their code or libraries changed."
    if inventory.trusted:
        yield (
            f"**Some lower bounds are not proved.** Where `rests_on` is not empty, `lower_bound` is a claim "
            f"by {_labels(inventory.trusted)} that the config trusts. Any `optimum` there rests on it."
        )
    if inventory.refuted:
        yield (
            f"**Some lower bounds of {_labels(inventory.refuted)} are false.** Those rows have the status "
            "`error`, and a shorter schedule of their instance refutes them."
        )
    if inventory.without_code:
        yield (
            f"**The code of {_labels(inventory.without_code)} is not included** for the runs without a "
            "`code_folder`. The sweep's folder does not store it: an older flowshop stored no code, a "
            "function that was typed at a prompt has no source, and a program is known only by its digest. "
            "Ask the authors for it."
        )
    for folder, labels in inventory.code.items():
        yield f"`{folder}` holds the code of {_labels(labels)}. Read it before you run it."
    if manifest.reproduction:
        yield (
            "This is a run of `flowshop reproduce`, which has no config. `tables/claims.csv` has its "
            "verdicts. The other tables compare the algorithms on the instances that an oracle has solved."
        )
    elif not inventory.has_configs:
        yield "The sweep was started from Python, and has no config file. `supplement.json` holds its plan."
    if manifest.excerpts:
        yield (
            f"**Some instances are excerpts**, since they list over {MOST_LISTED_PAIRS:,} pairs. `excerpts` "
            "in `supplement.json` names their files. Each has all jobs and times, and only the agreements "
            "that its schedules use. That those hold in the whole instance must be taken on trust."
        )


def _labels(labels: list[str]) -> str:
    return ", ".join(map(markdown, labels))
