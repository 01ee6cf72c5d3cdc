"""Open a file of jobs, whose content tells its format."""

from dataclasses import replace

from flowshop._util.files import ASSUMED_CODE_PAGE, FilePath, decode
from flowshop.errors import InputError, file_error
from flowshop.formats.graphs.dimacs import looks_like_binary_dimacs
from flowshop.formats.jobs.benchmarks import Benchmark, benchmark_format, parse_orlib, parse_taillard
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.jobs.json_instance import parse_instance
from flowshop.formats.jobs.table import NO_HEADER, parse_table
from flowshop.formats.jobs.workbook import looks_like_workbook, parse_workbook
from flowshop.formats.open_graphs import looks_like_json, marked_graph_format
from flowshop.formats.options import JOBS_FORMATS, Options
from flowshop.formats.text.columns import has_full_header

TABLE_OPTIONS = ("columns", "decimal", "sheet")
BENCHMARK_OPTIONS = ("instance", "machines")


def open_jobs(source: FilePath, data: bytes, options: Options) -> JobsFile | list[Benchmark]:
    format = options.format if options.format in JOBS_FORMATS else None
    named = options.columns or {}
    if format in (None, "table") and looks_like_workbook(data):
        options.refuse(BENCHMARK_OPTIONS, f"is for flow-shop benchmarks, and {source} is a workbook")
        return parse_workbook(source, data, options.sheet, named, options.decimal)
    if not format and looks_like_binary_dimacs(data):
        raise _bare_graph(source, "this is a graph, so")
    text, assumed = decode(source, data, options.encoding)
    if not text.strip():
        raise file_error(source, None, "the file is empty")
    format = format or ("json" if looks_like_json(text) else benchmark_format(text))
    if format not in (None, "table"):
        options.refuse(TABLE_OPTIONS, f"is for jobs tables, and {source} is none")
    if format in ("taillard", "orlib", "vrf"):
        return (parse_taillard if format == "taillard" else parse_orlib)(source, text)
    jobs: JobsFile | None
    if format == "json":
        jobs = parse_instance(source, text)
    elif not format and marked_graph_format(text) and not has_full_header(text, named):
        raise _bare_graph(source, "this is a graph, so")
    elif (jobs := parse_table(source, text, named, options.decimal)) is None:
        raise _bare_graph(source, f"this is not JSON, and {NO_HEADER}. If it is a graph,")
    options.refuse(BENCHMARK_OPTIONS, f"is for flow-shop benchmarks, and {source} is none")
    options.refuse(["sheet"], f"is for workbooks, and {source} is none")
    return replace(jobs, notes=[ASSUMED_CODE_PAGE, *jobs.notes]) if assumed else jobs


def _bare_graph(source: FilePath, lead: str) -> InputError:
    return file_error(source, None, f"{lead} say what its edges mean, with --conflicts or --agreements")
