"""Open a file of jobs: tell its format from its content, and call that format's reader."""

from collections.abc import Collection

from flowshop._util.files import ASSUMED_CODE_PAGE, FilePath
from flowshop.errors import InputError, file_error
from flowshop.formats.jobs.benchmarks import Benchmark
from flowshop.formats.jobs.foreign_files import refuse_foreign_file, refuse_table_in_json
from flowshop.formats.jobs.jobs_file import JobsFile, bare_graph_error
from flowshop.formats.jobs.time_table import likely_layout
from flowshop.formats.options import Options
from flowshop.formats.registry import (
    BENCHMARK_OPTIONS,
    GRAPH_RECORDS,
    JOB_ROWS,
    JOBS_RECORDS,
    JSON,
    TABLE,
    TABLE_OPTIONS,
    WORKBOOK_OPTIONS,
    BinaryForm,
    JobsFormat,
    binary_form,
    marked_format,
    named_format,
)
from flowshop.formats.text.columns import has_full_header
from flowshop.formats.text.encodings import decoded


def open_jobs(source: FilePath, data: bytes, options: Options) -> tuple[str, JobsFile | list[Benchmark]]:
    """The name of a file's format, and its jobs or, in a file of benchmarks, its instances.

    Options that do not apply are refused. Here and in all readers, `source` is what messages call the file.
    """
    stated = named_format(JOBS_RECORDS, options.jobs_format)
    if binary := binary_form([stated] if stated else JOBS_RECORDS, data):
        reason = f"is for flow-shop benchmarks, and {source} is {binary.title}"
        options.refuse(_not_for(binary, BENCHMARK_OPTIONS), reason)
        return binary.name, binary.read(source, data, options)
    if not stated and binary_form(GRAPH_RECORDS, data):
        raise bare_graph_error(source)
    refuse_foreign_file(source, data)
    text, is_code_page_assumed = decoded(source, data, options.encoding)
    if not text.strip():
        raise file_error(source, None, "the file is empty")
    format = stated or _recognised_format(source, text, options)

    if foreign := _not_for(format, TABLE_OPTIONS):
        # A workbook is a table too, so its options are refused for the same reason.
        options.refuse([*foreign, *WORKBOOK_OPTIONS], f"is for jobs tables, and {source} is none")
    try:
        jobs: JobsFile | list[Benchmark] = format.read(source, text, options)
    except InputError:
        if format is JSON:
            refuse_table_in_json(source, text)
        raise
    # Only after reading: a text without a mark is tried as a table, and may turn out to be none at all.
    options.refuse(_not_for(format, BENCHMARK_OPTIONS), f"is for flow-shop benchmarks, and {source} is none")
    options.refuse(_not_for(format, WORKBOOK_OPTIONS), f"is for workbooks, and {source} is none")
    # Benchmarks have no ids or groups that a wrong code page could change.
    if is_code_page_assumed and isinstance(jobs, JobsFile):
        jobs = jobs.with_notes(before=[ASSUMED_CODE_PAGE])
    return format.name, jobs


def _recognised_format(source: FilePath, text: str, options: Options) -> JobsFormat:
    """The format whose mark the text bears, or else a table under counts or titles. A graph is refused."""
    # A plain table of times needs no mark here, and its shape must tell which way round it lies.
    if marked := marked_format((record for record in JOBS_RECORDS if record is not JOB_ROWS), text):
        return marked
    # A line above a table's header may look like a graph's mark: "Name: Monday" does like TSPLIB's.
    if marked_format(GRAPH_RECORDS, text) and not has_full_header(text, options.columns or {}):
        raise bare_graph_error(source)
    layout = None if options.columns else likely_layout(source, text)
    return named_format(JOBS_RECORDS, layout) or TABLE


def _not_for(format: JobsFormat | BinaryForm, names: Collection[str]) -> list[str]:
    return [name for name in names if name not in format.options]
