"""Absolute paths, which would tell a supplement's readers the names of its author and of their folders."""

import re
import tomllib
from collections.abc import Iterator

# A root that begins a word, and the folders after it. Their names may hold spaces, so where two paths follow
# each other, the words between them go as well.
_FOLDERS = re.compile(
    r"""(?<![^\s'"(\[=,:])(?:file://)?(?:/(?![\s/])(?:[^/\n'"()]+/)+|[A-Za-z]:\\+(?:[^\\\n'"]+\\+)+)"""
)
_HOME = re.compile(r"(?<![\w.])(?:/home/|/Users/|/root/|[A-Za-z]:[\\/]+Users[\\/])")
_KEYS_WITH_PATHS = ("command", "depends")  # of a config: they name files that the supplement does not hold


def with_paths_cut(message: str) -> str:
    r"""The message with only the last name of each absolute path.

    >>> with_paths_cut("No such file: '/home/Ada L/model.bin' (mine.py, line 3)")
    "No such file: '.../model.bin' (mine.py, line 3)"
    >>> with_paths_cut("over 4/3 on gnp/n=5/0, see https://example.org/a/b")
    'over 4/3 on gnp/n=5/0, see https://example.org/a/b'
    """
    return _FOLDERS.sub(".../", message)


def with_commands_cut(config: str) -> str:
    """A config's text, with the absolute paths in each `command` and `depends` cut.

    >>> with_commands_cut('solvers = [{ command = ["/srv/ada/ils", "{seed}"], depends = ["a.cfg"] }]')
    'solvers = [{ command = [".../ils", "{seed}"], depends = ["a.cfg"] }]'
    """
    try:
        words = set(_words_with_paths(tomllib.loads(config)))
    except tomllib.TOMLDecodeError:
        return config
    for word in sorted(words, key=lambda word: (-len(word), word)):  # as one may begin with another
        for folders in _FOLDERS.findall(word):
            config = re.sub(rf"(?<![\w./]){re.escape(folders)}", ".../", config)
    return config


def _words_with_paths(value: object, is_wanted: bool = False) -> Iterator[str]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _words_with_paths(inner, key in _KEYS_WITH_PATHS)
    elif isinstance(value, list):
        for inner in value:
            yield from _words_with_paths(inner, is_wanted)
    elif is_wanted and isinstance(value, str):
        yield value


def has_absolute_path(name: str) -> bool:
    """For the name of an instance or a solver, or the value of an option."""
    return bool(_FOLDERS.search(name))


def names_a_home(text: str) -> bool:
    """For a user's config or code, in which a slash may be many other things."""
    return bool(_HOME.search(text))
