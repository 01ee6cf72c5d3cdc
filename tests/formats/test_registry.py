"""The registry names its functions in strings, which no type checker follows."""

import subprocess
import sys
from dataclasses import fields

import pytest

from flowshop.formats.options import Options
from flowshop.formats.registry import GRAPH_RECORDS, JOBS_RECORDS, LazyFunction
from flowshop.plugins.sources import package_sources

RECORDS = (*JOBS_RECORDS, *GRAPH_RECORDS)
FORMS = (*RECORDS, *(record.binary for record in RECORDS if record.binary))
FUNCTIONS = [value for form in FORMS for value in form if isinstance(value, LazyFunction)]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.name)
def test_each_function_exists(function):
    assert callable(function.load())


def test_the_fingerprint_of_a_solver_that_reads_files_covers_each_format():
    reached = package_sources(["flowshop.formats.registry"])
    assert {function.module for function in FUNCTIONS} <= set(reached)


def test_no_name_or_ending_has_two_formats():
    names = [record.name for record in RECORDS]
    endings = [ending for form in FORMS for ending in form.endings]
    assert len(set(names)) == len(names)
    assert len(set(endings)) == len(endings)


def test_the_options_of_a_format_are_keywords_of_the_reader():
    stated = {name for form in FORMS for name in getattr(form, "options", ())}
    assert stated <= {field.name for field in fields(Options)}


def test_listing_the_formats_loads_none_of_them():
    script = """
import sys, flowshop.cli.main
assert "flowshop.formats.registry" in sys.modules
assert not {"numpy", "flowshop.formats.graphs", "flowshop.formats.jobs"} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
