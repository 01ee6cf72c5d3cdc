"""This process's resident memory and its peak, from Linux's /proc.

A supervisor only samples its child's memory. With the peak, it also catches what lay between two samples.
"""

import re
from contextlib import suppress
from pathlib import Path

_CLEAR_REFS = Path("/proc/self/clear_refs")
_RESET_PEAK = b"5"  # see proc(5)
_STATUS = Path("/proc/self/status")
_STATUS_BYTES = 1 << 14  # enough for one read to take the file, which has a few dozen short lines


def reset_peak() -> int | None:
    """Start the peak afresh, and return the bytes that are resident now. None where either cannot be done."""
    try:
        with _CLEAR_REFS.open("wb", buffering=0) as file:
            was_reset = file.write(_RESET_PEAK)
    except OSError:
        return None
    if not was_reset:
        return None
    return _status_field(b"VmRSS") or None


def peak() -> int:
    """The most bytes that were resident since the last reset, or 0 where the system does not say."""
    return _status_field(b"VmHWM")


def _status_field(name: bytes) -> int:
    with suppress(OSError), _STATUS.open("rb", buffering=0) as file:
        if kibibytes := re.search(name + rb":\s*(\d+)", file.read(_STATUS_BYTES)):
            return 1024 * int(kibibytes[1])
    return 0
