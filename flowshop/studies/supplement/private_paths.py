"""Absolute paths, which would tell a supplement's readers the names of its author and of their folders."""

import re

# A root that begins a word, and the folders after it. Their names may hold spaces, so where two paths follow
# each other, the words between them go as well.
_FOLDERS = re.compile(
    r"""(?<![^\s'"(\[=,:])(?:file://)?(?:/(?![\s/])(?:[^/\n'"()]+/)+|[A-Za-z]:\\+(?:[^\\\n'"]+\\+)+)"""
)
_HOME = re.compile(r"(?<![\w.])(?:/home/|/Users/|/root/|[A-Za-z]:[\\/]+Users[\\/])")


def with_paths_cut(message: str) -> str:
    r"""The message with only the last name of each absolute path.

    >>> with_paths_cut("No such file: '/home/Ada L/model.bin' (mine.py, line 3)")
    "No such file: '.../model.bin' (mine.py, line 3)"
    >>> with_paths_cut("over 4/3 on gnp/n=5/0, see https://example.org/a/b")
    'over 4/3 on gnp/n=5/0, see https://example.org/a/b'
    """
    return _FOLDERS.sub(".../", message)


def has_absolute_path(name: str) -> bool:
    """For the name of an instance or a solver, or the value of an option."""
    return bool(_FOLDERS.search(name))


def names_a_home(text: str) -> bool:
    """For a user's config or code, in which a slash may be many other things."""
    return bool(_HOME.search(text))
