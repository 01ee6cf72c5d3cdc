"""The files behind a program's command: its executable, and the scripts among its arguments."""

import hashlib
import os
import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from flowshop._util.settings import SettingError
from flowshop.plugins.watched_files import WatchedFile

_FIRST_BYTES = 256  # of a file: as much as Linux reads of a #! line
_CODE_MARKS = (b"#!", b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")  # the last two are macOS's
_SCRIPT_ENDING = re.compile(
    r"\.(awk|bash|class|dll|exe|gms|go|groovy|hs|jar|java|jl|js|kts|lua|m|mjs|ml|mzn|php|pl|py|pyc|pyz|r|rb"
    r"|scala|sh|so|tcl|ts|wasm|zsh)",
    re.IGNORECASE,
)
_BETWEEN_NAMES = re.compile(r"""[\s=:;,|&()<>'"`]+""")  # as in --model=a.py, a.jar:b.jar, or a shell's line
_OWN_FOLDER = re.compile(r"^(\$\{?\w+\}?)?/")  # as in $HERE/ils, or what follows $(dirname $0)
_LONGEST_NAME = 1024  # characters. Longer text is no path

# The journal keeps the text of a program's files up to these bytes. Larger ones are data, and no source.
_LARGEST_TEXT = 200_000
_MOST_TEXT = 2_000_000


def find_executable(word: str, folder: Path) -> Path:
    """The file that a command's first word names: from `folder` if it has a slash, and else on PATH.

    Raises a `SettingError` if the system could not start it.
    """
    if "/" in word:
        path = folder / word
    elif found := shutil.which(word):
        path = Path(found).absolute()
    elif _is_file(folder / word):
        raise _refusal(f"no program {word!r} is on PATH; for the file in {folder}, write {'./' + word!r}")
    else:
        raise _refusal(f"no program {word!r} is on PATH{_hint_at_spaces(word)}")
    if not _is_file(path):
        if os.path.isdir(path):  # noqa: PTH112
            raise _refusal(f"{word!r} is a folder, and no program")
        raise _refusal(f"the program {word!r} does not exist{_place(word, folder)}{_hint_at_spaces(word)}")
    start = _start_of(path)
    if start and not start.startswith(_CODE_MARKS) and b"\0" not in start:
        raise _refusal(
            f"{word!r} is text without a #! line; compile it, or put its interpreter first in the command"
        )
    if not os.access(path, os.X_OK):
        raise _refusal(f"the program {word!r} is not executable; `chmod +x` makes it so")
    if start.startswith(b"#!"):
        _require_interpreter(word, os.fsdecode(start[2:].partition(b"\n")[0]), folder)
    return path


def _place(word: str, folder: Path) -> str:
    return "" if word.startswith("/") else f" in {folder}"


def _hint_at_spaces(word: str) -> str:
    return "; in a list, each argument is a word of its own" if " " in word else ""


def _require_interpreter(word: str, line: str, folder: Path) -> None:
    """`line` is what follows #!."""
    if line.endswith("\r"):
        raise _refusal(f"the #! line of {word!r} ends as on Windows; save the file with Unix line ends")
    interpreter, *arguments = line.split() or [""]
    if not shutil.which(folder / interpreter):
        raise _refusal(f"the #! line of {word!r} names {interpreter!r}, which is no program")
    is_looked_up = Path(interpreter).name == "env" and arguments and re.fullmatch(r"\w[\w.+-]*", arguments[0])
    if is_looked_up and not shutil.which(arguments[0]):
        raise _refusal(f"the #! line of {word!r} names {arguments[0]!r}, which is not on PATH")


def _refusal(cause: str) -> SettingError:
    return SettingError(cause, "command")


def scripts_among(arguments: Iterable[str], folder: Path) -> tuple[WatchedFile, ...]:
    """The scripts and programs that these arguments name. Any other file may be one that a run writes."""
    names = [name for name in _names_in(arguments) if _is_script(folder / name)]
    return tuple(WatchedFile.read(name, folder / name, "command") for name in names)


def programs_named_in(texts: Iterable[str], folder: Path) -> list[Path]:
    """The executable files in `folder` or below it that some source code seems to start."""
    names = _names_in(texts)
    paths = (folder / each for name in names for each in (name, _OWN_FOLDER.sub("", name)))
    return [path for path in dict.fromkeys(paths) if path.is_relative_to(folder) and _is_executable(path)]


def _names_in(texts: Iterable[str]) -> list[str]:
    """All that may be a file's name: each text, and its parts."""
    names = (name for text in texts for name in (text, text.partition("=")[2], *_BETWEEN_NAMES.split(text)))
    return [name for name in dict.fromkeys(names) if 0 < len(name) <= _LONGEST_NAME]


def _is_script(path: Path) -> bool:
    """Some file systems call every file executable, so that counts only for a name without an ending."""
    if not _is_file(path):
        return False
    if _SCRIPT_ENDING.fullmatch(path.suffix) or _start_of(path).startswith(_CODE_MARKS):
        return True
    return not path.suffix and os.access(path, os.X_OK)


def _is_executable(path: Path) -> bool:
    return _is_file(path) and os.access(path, os.X_OK) and _start_of(path).startswith(_CODE_MARKS)


def _is_file(path: Path) -> bool:
    """Unlike `Path.is_file`, it raises nothing for text that can be no name. /dev/stdout is never a file."""
    return os.path.isfile(path) and not str(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))  # noqa: PTH113


def _start_of(path: Path) -> bytes:
    with suppress(OSError), path.open("rb") as file:
        return file.read(_FIRST_BYTES)
    return b""


def texts_of(files: Iterable[WatchedFile], folder: Path) -> dict[str, str]:
    """The small text files among these that lie in `folder` or below it, by their relative paths."""
    texts = {}
    room = _MOST_TEXT
    for file in files:
        path = Path(os.path.normpath(file.path))
        with suppress(OSError, ValueError):  # it is gone, lies elsewhere, or is no UTF-8
            name = path.relative_to(os.path.normpath(folder)).as_posix()
            if path.stat().st_size <= min(_LARGEST_TEXT, room):
                content = path.read_bytes()
                if b"\0" not in content and hashlib.sha256(content).hexdigest() == file.sha256:
                    texts[name] = content.decode()
                    room -= len(content)
    return texts
