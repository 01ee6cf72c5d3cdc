"""The instances of one `[[instances]]` block: drawn from a family, or read from files.

A block's lists multiply out into grid points, and each point has `repeats` instances. An instance's seed is
a hash of the sweep's seed, the family, the point's name and the repeat. So no other part of the config can
change it, and the way in which a point is named must never change either.
"""

import glob
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from flowshop._util.settings import SettingError
from flowshop.errors import InputError, unknown
from flowshop.families.registry import FAMILIES, family_of
from flowshop.formats.instances import read_every_instance
from flowshop.formats.options import Options
from flowshop.harness.folder import is_copy
from flowshop.harness.planning.config import BlockSettings, SweepSettings
from flowshop.harness.planning.grid import MAX_RUNS, as_axis, grid, in_words, is_axis, misspelt
from flowshop.harness.planning.plan import PlannedInstance, hashed_seed, labels_meant_by
from flowshop.model.instance import Instance, build_instance
from flowshop.model.relation import Relation
from flowshop.plugins.fingerprints import digest, package_fingerprint

FAMILIES_MODULE = family_of.__module__  # its imports reach the code of every family
_FILE_KEYS = ("files", "conflicts", "agreements")
_COLUMN_KEYS = ("machines", "cliques")  # the readers' options that become columns of the table
_MOST_TO_RESPELL = 2_000_000  # pairs, which are listed to compare two instances; more would slow each start


class _GridPoint(NamedTuple):
    """What the repeats of one grid point share."""

    name: str
    family: str
    parameters: dict[str, Any]
    identity: str  # stands for the instance in its key: the file's digest, or the code and the parameters
    read: Instance | None


def planned_instances(
    entry: dict[str, Any], *, labels: list[str], base_seed: int, folder: Path, most: int
) -> Iterator[PlannedInstance]:
    """The block's instances, unless there are more than `most`.

    `labels` are those of the sweep's solvers, among which the block may choose. Paths are relative to
    `folder`. Files are read here, and a family's instances are only named.
    """
    common = {key: value for key, value in entry.items() if key in BlockSettings.model_fields}
    values = {key: value for key, value in entry.items() if key not in common}
    block = BlockSettings.parse(common, "")
    chosen = None
    if block.solvers is not None:
        chosen = [label for name in block.solvers for label in _chosen_labels(name, labels)]
    for point in _points(values, folder, most // block.repeats):
        content = None if point.read is None else content_of(point.read)
        for repeat in range(block.repeats):
            seed = hashed_seed(base_seed, point.family, point.name, repeat)
            is_read = point.read is not None
            yield PlannedInstance(
                id=point.name if is_read and repeat == 0 else f"{point.name}/{repeat}",
                key=digest(point.identity, seed),
                family=point.family,
                parameters=point.parameters,
                repeat=repeat,
                seed=seed,
                solvers=chosen,
                copy=point.identity if is_read else None,
                content=content,
                read=point.read,
            )


def _chosen_labels(name: str, labels: list[str]) -> list[str]:
    meant = labels_meant_by(name, labels)
    if not meant:
        raise SettingError(unknown("label", name, labels), "solvers")
    return meant


def _points(values: dict[str, Any], folder: Path, most: int) -> Iterator[_GridPoint]:
    if "family" in values:
        return _family_points(values, most)
    if any(key in values for key in _FILE_KEYS):
        return _file_points(values, folder, most)
    if key := misspelt(values, ["family", "files"]):
        raise _unknown_key(key, ["family", *_FILE_KEYS])
    raise InputError(f"instances need one of the keys family, {', '.join(_FILE_KEYS)}")


def _unknown_key(key: str, known: Iterable[str], prefix: str = "") -> SettingError:
    if key in SweepSettings.model_fields:  # in TOML, a key belongs to the last table above it
        return SettingError(f"{key} belongs at the top of the config, above the first [[instances]]", key)
    return SettingError(prefix + unknown("key", key, [*known, *BlockSettings.model_fields]), key)


def _require_known(keys: Iterable[str], known: list[str], prefix: str = "") -> None:
    for key in keys:
        if key not in known:
            raise _unknown_key(key, known, prefix)


def _family_points(values: dict[str, Any], most: int) -> Iterator[_GridPoint]:
    code = package_fingerprint(FAMILIES_MODULE)
    for point in grid(values, most):
        family_name = str(point.pop("family"))
        if family_name in FAMILIES:  # `family_of` refuses any other
            _require_known(point, list(FAMILIES[family_name].model_fields), f"{family_name}: ")
        family = family_of(family_name, point)
        # Defaults stay out of the name, so that writing one out changes no seed.
        named = dict(sorted(family.model_dump(exclude_defaults=True).items()))
        name = f"{family_name}/{in_words(named)}"
        parameters = {key: getattr(family, key) for key in point}
        yield _GridPoint(name, family_name, parameters, identity=code + name, read=None)


def _file_points(values: dict[str, Any], folder: Path, most: int) -> Iterator[_GridPoint]:
    """A file may hold many instances, so their number is known only as they are read."""
    _require_known(values, [*_FILE_KEYS, *Options.__annotations__])
    # The reader names the instance and the graph itself, as the file spells them. A format or an encoding
    # tells two readings of a file apart only if the block lists several.
    unnamed = ["files", "instance", "graph"]
    unnamed += [key for key in ("format", "encoding") if not is_axis(values.get(key))]
    count = 0
    for point in grid(_file_axes(values, folder), most):
        options = Options(**{key: value for key, value in point.items() if key not in _FILE_KEYS})
        if options.machine_pair:
            point["machines"] = "{}-{}".format(*options.machine_pair)
        jobs, conflicts, agreements = (folder / point[key] if key in point else None for key in _FILE_KEYS)
        named = {key: value for key, value in sorted(point.items()) if key not in unnamed}
        parameters = {key: value for key, value in point.items() if key in _COLUMN_KEYS}
        for choices, instance in read_every_instance(jobs, conflicts, agreements, options):
            count += 1
            if count > most:
                raise InputError(f"these files take the sweep past the limit of {MAX_RUNS:,} runs; split it")
            name = ",".join(filter(None, [point.get("files"), in_words(named | choices)]))
            identity = digest(instance.digest, instance.ids, instance.groups)
            yield _GridPoint(name, "file", parameters, identity, instance)


def content_of(instance: Instance) -> str:
    """A digest that is the same whether a file lists conflicts, agreements or groups.

    It is that of the instance with the fewer of its conflicts and its agreements listed, and no groups.
    """
    conflicts, agreements = instance.conflict_count, instance.agreement_count
    relation = Relation.CONFLICTS if conflicts < agreements else Relation.AGREEMENTS
    is_spelt_so = instance.relation is relation and instance.group_numbers is None
    if is_spelt_so or min(conflicts, agreements) > _MOST_TO_RESPELL:
        return instance.digest
    pairs = instance.conflicts() if relation is Relation.CONFLICTS else instance.agreements()
    return build_instance(relation, pairs, p1=instance.p1, p2=instance.p2, decimals=instance.decimals).digest


def _file_axes(values: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The block's values, with the names of files in the place of patterns."""
    axes = dict(values)
    for key in values:
        if key in _FILE_KEYS:
            axes[key] = _matching_files(key, values[key], folder)
    machines = axes.get("machines", [])
    if is_axis(machines) and len(machines) and type(machines[0]) is int:
        axes["machines"] = [machines]  # one pair, and not two values of an axis
    return axes


def _matching_files(key: str, patterns: Any, folder: Path) -> list[str]:
    found = []
    for pattern in map(str, as_axis(patterns)):
        if (folder / pattern).is_file():  # whatever brackets its name has
            found.append(pattern)
            continue
        names = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
        files = sorted(name for name in names if _is_input(folder / name))
        if not files:
            raise SettingError(f"no file matches {pattern!r} in {folder.absolute()}", key)
        found += files
    return found


def _is_input(path: Path) -> bool:
    """A wide pattern must not pick up the copies that a sweep keeps beside its journal."""
    return path.is_file() and not is_copy(path)
