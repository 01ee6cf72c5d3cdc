"""The command that shows what there is to choose from."""

from flowshop.cli.printing import print_table
from flowshop.solvers.registry import SOLVERS


def list_all() -> None:
    """Show the solvers and the families."""
    from flowshop.families.family import Family
    from flowshop.families.registry import FAMILIES

    rows = [
        (s.name, s.takes, s.ratio if s.ratio and s.ratio > 1 else "", s.promise) for s in SOLVERS.values()
    ]
    print_table([("SOLVER", "TAKES", "RATIO", "PROMISE"), *rows])
    print("\nFAMILIES, each also with min_time=1 and max_time=1")
    for name, family in FAMILIES.items():
        own = {key: field for key, field in family.model_fields.items() if key not in Family.model_fields}
        keys = [
            k if f.is_required() else f"[{k}]" if f.default is None else f"{k}={f.default}"
            for k, f in own.items()
        ]
        print(f"{name}: {' '.join(keys)}\n    {family.__doc__}")
