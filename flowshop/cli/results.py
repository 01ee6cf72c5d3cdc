"""How `solve` and `replay` hand over a result: on the terminal, in a file, and as a Gantt chart."""

from pathlib import Path
from typing import TYPE_CHECKING

from flowshop.cli.printing import print_table

if TYPE_CHECKING:
    from flowshop.model.instance import Instance
    from flowshop.model.result import Result

# A smaller gap might be rounded to 0.00%, and so pass for optimal.
_SMALLEST_PRINTED_GAP = 1e-4


def hand_over(
    result: "Result", json: bool, output: Path | None, gantt: Path | None, formats: str = ""
) -> None:
    """Print first, so that a file that cannot be written does not cost the answer.

    `formats` are those in which the instance was read, if it came from files.
    """
    from flowshop.formats.schedules.results import result_json, write_result

    if json:
        print(result_json(result))
    else:
        _print_result(result, formats)
    if output:
        write_result(result, output)
    if gantt:
        from flowshop.report import write_gantt

        write_gantt(result, gantt)


def _print_result(result: "Result", formats: str) -> None:
    gap_is_tiny = 0 < result.gap < _SMALLEST_PRINTED_GAP
    reading = [("read", f"{formats}: {result.instance.description}")] if formats else []
    claim = []
    if result.claimed_bound is not None:
        claim.append(("claimed bound", f"{time_text(result.instance, result.claimed_bound)} (not checked)"))
    print_table(
        [
            *reading,
            ("solver", result.solver),
            ("jobs", result.instance.n),
            ("makespan", f"{time_text(result.instance, result.makespan)} (checked)"),
            ("lower bound", time_text(result.instance, result.lower_bound)),
            *claim,
            ("gap", f"under {_SMALLEST_PRINTED_GAP:.2%}" if gap_is_tiny else f"{result.gap:.2%}"),
            ("status", result.status),
            ("seconds", f"{result.seconds:.3f}"),
            *((f"metric {name}", value) for name, value in result.metrics.items()),
        ]
    )


def time_text(instance: "Instance", time: int) -> str:
    """A time in the unit of the instance's file, written as `--json` would write it."""
    from flowshop.formats.text.json_document import number_json

    return number_json(instance.in_units(time))
