"""The instances of one `[[instances]]` block: drawn from a family, read from files, or partly each.

A block's lists multiply out into grid points, and each point has `repeats` instances. An instance's seed is
a hash of the sweep's seed, the family, the point's name and the repeat. So no other part of the config can
change it, and the way in which a point is named must never change either.
"""

import glob
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from flowshop._util.messages import counted
from flowshop._util.settings import SettingError
from flowshop.errors import InputError, unknown
from flowshop.families.random_graphs import Gnp
from flowshop.families.registry import FAMILIES, family_of
from flowshop.families.user_family import UserFamily, is_user_family
from flowshop.formats.instances import read_every_instance
from flowshop.formats.options import Options
from flowshop.harness.folder import is_copy
from flowshop.harness.planning.config import BlockSettings, SweepSettings
from flowshop.harness.planning.grid import MAX_RUNS, as_axis, grid, in_words, is_axis, is_list, misspelt
from flowshop.harness.planning.plan import DENSITY, FILE_FAMILY, PlannedInstance, hashed_seed, labels_meant_by
from flowshop.harness.planning.user_columns import check_parameters, checked_tags
from flowshop.model.instance import Instance, build_instance
from flowshop.model.relation import Relation
from flowshop.plugins.fingerprints import digest, feature_releases, library_versions, package_fingerprint

FAMILIES_MODULE = family_of.__module__  # its imports reach the code of every built-in family
_FILE_KEYS = ("files", "conflicts", "agreements")
_COLUMN_KEYS = ("machines", "cliques")  # the readers' options that become columns of the table
_GRAPH_KEYS = ("conflicts", "agreements", "cliques")  # each decides the conflicts, as `DENSITY` does
_FILE_NUMBER_TYPES: dict[str, type] = {"instance": int, "graph": int, "cliques": float, DENSITY: float}
_MOST_TO_RESPELL = 2_000_000  # pairs, which are listed to compare two instances; more would slow each start


class _GridPoint(NamedTuple):
    """What the repeats of one grid point share."""

    name: str
    family: str
    parameters: dict[str, Any]
    identity: str  # stands for the instance in its key: the file's digest, or the code and the parameters
    read: Instance | None = None
    copy: str | None = None
    user_family: UserFamily | None = None

    def seed(self, base_seed: int, repeat: int) -> int:
        """The folder of a user's file stays out of it."""
        family = self.user_family.seed_name if self.user_family else self.family
        name = family + self.name.removeprefix(self.family) if self.user_family else self.name
        return hashed_seed(base_seed, family, name, repeat)


def planned_instances(
    entry: dict[str, Any], *, labels: list[str], base_seed: int, folder: Path, most: int
) -> Iterator[PlannedInstance]:
    """The block's instances, unless there are more than `most`.

    `labels` are those of the sweep's solvers, among which the block may choose. Paths are relative to
    `folder`. Files are read here, and whatever is random is only named.
    """
    common = {key: value for key, value in entry.items() if key in BlockSettings.model_fields}
    values = {key: value for key, value in entry.items() if key not in common}
    block = BlockSettings.parse(common, "")
    tags = checked_tags(block.tags)
    chosen = None
    if block.solvers is not None:
        chosen = [label for name in block.solvers for label in _chosen_labels(name, labels)]
    for point in _points(values, folder, most // block.repeats):
        fixed = None if DENSITY in point.parameters else point.read  # the instance, if no seed changes it
        content = None if fixed is None else content_of(fixed)
        for repeat in range(block.repeats):
            seed = point.seed(base_seed, repeat)
            yield PlannedInstance(
                id=point.name if fixed is not None and repeat == 0 else f"{point.name}/{repeat}",
                key=digest(point.identity, seed),
                family=point.family,
                parameters=point.parameters,
                repeat=repeat,
                seed=seed,
                solvers=chosen,
                copy=point.copy,
                content=content,
                tags=tags,
                family_code=point.user_family.function.fingerprint if point.user_family else None,
                read=point.read,
                user_family=point.user_family,
            )


def _chosen_labels(name: str, labels: list[str]) -> list[str]:
    meant = labels_meant_by(name, labels)
    if not meant:
        raise SettingError(unknown("label", name, labels), "solvers")
    return meant


def _points(values: dict[str, Any], folder: Path, most: int) -> Iterator[_GridPoint]:
    if "family" in values:
        return _family_points(values, folder, most)
    if any(key in values for key in _FILE_KEYS):
        read_points = _random_graph_points if DENSITY in values else _file_points
        return read_points(values, folder, most)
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


def _family_points(values: dict[str, Any], folder: Path, most: int) -> Iterator[_GridPoint]:
    families = [_read_family(each, folder) for each in as_axis(values["family"])]
    code = {_name_of(family): _code_behind(family) for family in families}
    for point in grid(values | {"family": families}, most, number_types=_number_types(families)):
        family = point.pop("family")
        if isinstance(family, UserFamily):
            yield _user_point(family, point, code[family.name])
        else:
            yield _built_in_point(family, point, code[family])


def _read_family(family: Any, folder: Path) -> str | UserFamily:
    """The name of a built-in family, or the code of a user's."""
    if not is_user_family(family):
        return str(family)
    try:
        read = UserFamily.read(family, folder)
    except InputError as error:
        raise SettingError(str(error), "family") from None
    is_taken = read.name in (*FAMILIES, FILE_FAMILY)  # a function may be called `tree`
    return replace(read, name=f"{read.name}()") if is_taken else read


def _name_of(family: str | UserFamily) -> str:
    return family if isinstance(family, str) else family.name


def _code_behind(family: str | UserFamily) -> str:
    """A user's family may call ours, so its key covers their code too."""
    if isinstance(family, str):
        return package_fingerprint(FAMILIES_MODULE)
    imported = family.function.imported
    ours = package_fingerprint(FAMILIES_MODULE, *imported)
    return digest(family.function.fingerprint, ours, feature_releases(library_versions(imported)))


def _number_types(families: list[str | UserFamily]) -> dict[str, type]:
    """A parameter is whole if any of the block's families needs it so."""
    types: dict[str, type] = {}
    for family in families:
        if isinstance(family, UserFamily):
            own = {"n": int, **family.function.signature.number_types}
        else:
            own = FAMILIES[family].number_types() if family in FAMILIES else {}
        types |= {key: kind for key, kind in own.items() if types.get(key) is not int}
    return types


def _built_in_point(family_name: str, point: dict[str, Any], code: str) -> _GridPoint:
    if family_name in FAMILIES:  # `family_of` refuses any other
        _require_known(point, list(FAMILIES[family_name].model_fields), f"{family_name}: ")
    family = family_of(family_name, point)
    # Defaults stay out of the name, so that writing one out changes no seed.
    named = dict(sorted(family.model_dump(exclude_defaults=True).items()))
    name = f"{family_name}/{in_words(named)}"
    parameters = {key: getattr(family, key) for key in point}
    return _GridPoint(name, family_name, parameters, identity=code + name)


def _user_point(family: UserFamily, point: dict[str, Any], code: str) -> _GridPoint:
    """Its name has all that the config gives. A default is part of the code, which no seed depends on."""
    signature = family.function.signature
    if signature.names is not None:
        _require_known(point, list(signature.names), f"{family.name}: ")
    for key in (*BlockSettings.model_fields, "family"):
        if key in signature.required:
            raise SettingError(f"{family.name}: {key} is a key of the block; rename this parameter", "family")
    check_parameters(family.name, point)
    family.check(point)
    named = dict(sorted(point.items()))
    identity = digest(code, named)  # unlike the name, this tells 2 from 2.0, as the function can
    return _GridPoint(f"{family.name}/{in_words(named)}", family.name, point, identity, user_family=family)


def _random_graph_points(values: dict[str, Any], folder: Path, most: int) -> Iterator[_GridPoint]:
    """Each instance of the files at each density. All its densities and repeats share the one reading."""
    for key in _GRAPH_KEYS:
        if key in values:
            raise SettingError(f"{DENSITY} draws the conflicts, so it cannot stand beside {key}", DENSITY)
    densities = list(grid({DENSITY: values[DENSITY]}, most, number_types=_FILE_NUMBER_TYPES))
    file_values = {key: value for key, value in values.items() if key != DENSITY}
    code = package_fingerprint(FAMILIES_MODULE)
    for point in _file_points(file_values, folder, most // len(densities)):
        jobs = point.read
        assert jobs is not None
        if jobs.conflict_count:
            own = counted(jobs.conflict_count, "conflict")
            raise SettingError(f"{point.name} has {own} of its own, which {DENSITY} would replace", DENSITY)
        for given in densities:
            if given[DENSITY] is None:
                raise SettingError(f"{DENSITY} must be a number from 0 to 1", DENSITY)
            density = {DENSITY: Gnp.parse({"n": jobs.n, **given}, "").conflict_density}
            yield point._replace(
                name=f"{point.name},{in_words(density)}",
                parameters=point.parameters | density,
                identity=digest(point.identity, code, density),
            )


def _file_points(values: dict[str, Any], folder: Path, most: int) -> Iterator[_GridPoint]:
    """A file may hold many instances, so their number is known only as they are read."""
    _require_known(values, [*_FILE_KEYS, DENSITY, *Options.__annotations__])
    # The reader names the instance and the graph itself, as the file spells them. A format or an encoding
    # tells two readings of a file apart only if the block lists several.
    unnamed = ["files", "instance", "graph"]
    unnamed += [key for key in ("format", "encoding") if not is_axis(values.get(key))]
    count = 0
    for point in grid(_file_axes(values, folder), most, number_types=_FILE_NUMBER_TYPES):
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
            yield _GridPoint(name, FILE_FAMILY, parameters, identity, instance, copy=identity)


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
    if is_list(machines) and len(machines) and type(machines[0]) is int:
        axes["machines"] = [machines]  # one pair, and not two values of an axis
    if "columns" in axes:
        axes["columns"] = as_axis(axes["columns"])  # a table, but never a range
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
