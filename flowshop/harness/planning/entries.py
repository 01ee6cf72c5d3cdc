"""An entry of a config's `solvers` or `bounds`, multiplied out into a planned solver for each variant."""

import json
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from flowshop._util.settings import SettingError
from flowshop.errors import InputError, InputNotice, unknown
from flowshop.harness.planning.bound_kinds import read_bound
from flowshop.harness.planning.config import RunSettings
from flowshop.harness.planning.grid import grid, in_words, is_axis, misspelt
from flowshop.harness.planning.plan import BOUND_TITLE, PlannedSolver
from flowshop.harness.planning.program_kind import ProgramSolver, read_program, short_name_of
from flowshop.harness.planning.solver_code import SolverCode
from flowshop.harness.planning.solver_kinds import UserSolver, read_solver
from flowshop.plugins.fingerprints import digest
from flowshop.plugins.programs import programs_named_in
from flowshop.plugins.watched_files import read_depends
from flowshop.solvers.solve import name_of_solver

_MAX_VARIANTS = 10_000  # of one solver: more labels than a table can show, so most likely a mistake
_USERS_KEYS = ("trust_bound", "depends")  # of an entry that is not built in
_RUN_TYPES: dict[str, type] = {"time_limit": float, "memory_limit": float, "seed": int}  # for ranges


def planned_solvers(
    entry: Any, defaults: dict[str, Any], folder: Path, is_stored: bool = True
) -> Iterator[PlannedSolver]:
    """An entry of `solvers`, with a variant for each point of its grid.

    `defaults` holds the `time_limit`, the `memory_limit` and perhaps `seeds`, which the entry may override.
    The path of a solver's file is relative to `folder`. Only if its runs are stored does it matter what its
    key leaves out.
    """
    if is_program(entry):
        values = dict(entry)
        program = read_program(values.pop("command"), list(values), folder)
        code = _with_depends(program, values, folder)
        short_name = short_name_of(program.words, program.folder)
        variants = list(_variants(code, program.name, values, defaults, short_name))
    else:
        values = _as_table(entry, "solver")
        solver = values.pop("solver")
        code = _with_depends(read_solver(solver, folder), values, folder)
        variants = list(_variants(code, name_of_solver(solver), values, defaults))
    if is_stored and not (isinstance(entry, dict) and "depends" in entry):
        _notice_unwatched_program(variants[0], folder.absolute())
    return iter(variants)


def solver_table(solver: object) -> dict[str, Any]:
    """The entry for a solver that a caller gives as a table, as a command's words, or by itself."""
    if isinstance(solver, Mapping):
        return dict(solver)
    return {"command" if isinstance(solver, list | tuple) else "solver": solver}


def is_program(entry: Any) -> bool:
    """Beside `solver`, the key `command` is an option of that solver."""
    return isinstance(entry, dict) and "command" in entry and "solver" not in entry


def _notice_unwatched_program(solver: PlannedSolver, folder: Path) -> None:
    """A function or a script that wraps a program would keep its old runs when that is recompiled."""
    code = solver.code
    if isinstance(code, UserSolver):
        texts = [constant for constant in code.function.constants() if isinstance(constant, str)]
    else:
        texts = list(code.files().values())
    covered = {folder / name for name in code.files()} | {Path(file.path) for file in code.watched_files()}
    unwatched = [path for path in programs_named_in(texts, folder) if path not in covered]
    if unwatched:
        name = unwatched[0].relative_to(folder).as_posix()
        notice = (
            f"{solver.label} seems to start {name}, and would keep its old runs if that changed. "
            f"Put depends = {json.dumps([name], ensure_ascii=False)} in its table, or depends = [] if not"
        )
        warnings.warn(notice, InputNotice, stacklevel=2)


def planned_bounds(entry: Any, limits: dict[str, Any], folder: Path) -> Iterator[PlannedSolver]:
    """An entry of `bounds`. Its name says that it is one, so that `--keep` never takes it for a solver."""
    values = _as_table(entry, "bound")
    bound = values.pop("bound")
    code = _with_depends(read_bound(bound, folder), values, folder)
    for variant in _variants(code, name_of_solver(bound), values, limits):
        if variant.seeds > 1:
            raise SettingError("a bound is computed once on an instance, so it takes no `seeds`", "seeds")
        yield replace(variant, name=BOUND_TITLE + variant.name)


def _is_harness_key(key: str, code: SolverCode, values: dict[str, Any]) -> bool:
    """Whether the table has one of `_USERS_KEYS`, and the function no parameter of that name."""
    return key in values and not code.is_ours() and key not in (code.option_names() or ())


def _with_depends(code: SolverCode, values: dict[str, Any], folder: Path) -> SolverCode:
    """Take `depends` out of the table, and into the code of a user's function or program."""
    if isinstance(code, UserSolver | ProgramSolver) and _is_harness_key("depends", code, values):
        return replace(code, depends=read_depends(values.pop("depends"), folder))
    return code


def _variants(
    code: SolverCode, name: str, values: dict[str, Any], defaults: dict[str, Any], short_name: str = ""
) -> Iterator[PlannedSolver]:
    """`values` are the other keys of the entry's table. Without a label, it goes by the shorter name."""
    label = values.pop("label", None)
    if not isinstance(label, str | None) or label == "":
        raise SettingError(f"the label must be text, not {label!r}", "label")
    trust_bound = values.pop("trust_bound") if _is_harness_key("trust_bound", code, values) else False
    if not isinstance(trust_bound, bool):
        raise SettingError(f"trust_bound must be true or false, not {trust_bound!r}", "trust_bound")
    common_ingredients = code.ingredients()
    # The user's own label needs only what tells its variants apart. A name gets every value.
    shown = [key for key, value in values.items() if label is None or is_axis(value)]
    harness_keys = _harness_keys(code, name, values)
    has_own_seeds = "seeds" in harness_keys and "seeds" in values
    if has_own_seeds:
        RunSettings.parse(defaults | {"seeds": values["seeds"]}, name)  # a number, and no list of them
        shown = [key for key in shown if key != "seeds"]  # its runs are one solver, under its plain name
    is_repeated = code.may_use_seed() if has_own_seeds else code.uses_seed()
    for point in grid(
        values, _MAX_VARIANTS, f"{_MAX_VARIANTS:,} variants of one solver", code.number_types() | _RUN_TYPES
    ):
        overrides = {key: value for key, value in point.items() if key in harness_keys}
        options = {key: value for key, value in point.items() if key not in overrides}
        run = RunSettings.parse(defaults | overrides, short_name or name)
        _check_options(code, options)
        variant = code.for_options(options)
        ingredients = common_ingredients if variant is code else variant.ingredients()
        # As floats, so that limits of 3 and of 3.0 give one key.
        time_limit = float(run.time_limit)
        memory_limit = None if run.memory_limit is None else float(run.memory_limit)
        yield PlannedSolver(
            label=_variant_label(label or short_name or name, {key: point[key] for key in shown}),
            key=digest(ingredients, json.dumps(options, sort_keys=True), time_limit, memory_limit, run.seed),
            name=name,
            options=options,
            time_limit=time_limit,
            memory_limit=memory_limit,
            seed=run.seed,
            guarantee=code.guarantee(),
            seeds=run.seeds if is_repeated else 1,
            ingredients=ingredients,
            trust_bound=trust_bound,
            known_code=variant,
        )


def _harness_keys(code: SolverCode, name: str, values: dict[str, Any]) -> set[str]:
    """The keys of a solver's table that are no options. A user's function may have an option `seeds`."""
    keys = set(RunSettings.model_fields)
    options = code.option_names()
    if options is None and "seeds" in values:
        notice = (
            f"{name} may take any option, so it is given `seeds`. To repeat its runs, set `seeds` at the top"
        )
        warnings.warn(notice, InputNotice, stacklevel=2)
    return keys - {"seeds"} if options is None or "seeds" in options else keys


def _as_table(entry: Any, kind: str) -> dict[str, Any]:
    """A new dict with the key `kind`: "solver" or "bound". A bare name is short for one with no other key."""
    if not isinstance(entry, dict):
        return {kind: entry}
    if kind in entry:
        return dict(entry)
    leading = [kind, "command"] if kind == "solver" else [kind]
    if key := misspelt(entry, leading):
        raise SettingError(unknown("key", key, [*leading, "label", *RunSettings.model_fields]), key)
    raise InputError(f'a {kind} with options is written {{ {kind} = "name", label = "...", ... }}')


def _variant_label(stem: str, shown: dict[str, Any]) -> str:
    return f"{stem}({in_words(shown)})" if shown else stem


def _check_options(code: SolverCode, options: dict[str, Any]) -> None:
    for key, value in options.items():
        known = code.option_names()
        if known is not None and key not in known:
            users_keys = () if code.is_ours() else _USERS_KEYS
            choices = dict.fromkeys([*known, "label", *RunSettings.model_fields, *users_keys])
            raise SettingError(unknown("option", key, choices), key)
        if not isinstance(value, str | int | float):
            raise SettingError(f"the option {key} must be a number, a text or a truth value", key)
        try:
            code.check_option(key, value)
        except InputError as error:
            raise SettingError(str(error), key) from None
