"""The search of the import graph, which runs none of the files."""

import pytest

from flowshop.plugins.sources import Source, fingerprint, imports, users_sources


@pytest.mark.parametrize(
    ("statement", "names"),
    [
        ("import a.b", {"a.b"}),
        ("def f():\n    from a import b", {"a", "a.b"}),
        ("from . import b", {"top.inner", "top.inner.b"}),
        ("from ..a import b", {"top.a", "top.a.b"}),
    ],
)
def test_an_import_gives_each_name_that_may_be_a_module(statement, names):
    assert set(imports(Source("x.py", statement.encode()), "top.inner")) == names


def test_the_search_finds_packages_passes_over_libraries_and_survives_a_circle(write, tmp_path):
    write("entry.py", "import json, numpy, flowshop, kit.part\nraise SystemExit")
    write("kit/__init__.py", "from . import other")
    write("kit/part.py", "import entry")
    write("kit/other.py", "")
    write("kit/unused.py", "")
    assert set(users_sources(["entry"], beside=tmp_path)) == {"entry", "kit", "kit.part", "kit.other"}


def test_a_fingerprint_covers_names_and_code_but_not_paths_or_line_ends():
    original = fingerprint({"a": Source("here/a.py", b"x = 1\n")})
    assert fingerprint({"a": Source("there/a.py", b"x = 1\r\n")}) == original
    assert fingerprint({"b": Source("here/a.py", b"x = 1\n")}) != original
    assert fingerprint({"a": Source("here/a.py", b"x = 2\n")}) != original
