"""Take a supplement apart and put it together again, with the standard library alone."""

import csv
import io
import json
import zipfile
from pathlib import Path

RELEASED = Path(__file__).parents[2] / "released" / "e56f126"


def unpacked(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode("utf-8-sig") for name in archive.namelist()}


def zipped(files, path, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def rows_of(files, name="runs.csv"):
    return list(csv.DictReader(io.StringIO(files[name], newline="")))


def with_rows(files, rows, name="runs.csv"):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return files | {name: text.getvalue()}


def with_cell(files, index, column, value, name="runs.csv"):
    rows = rows_of(files, name)
    assert rows[index][column] != value
    rows[index][column] = value
    return with_rows(files, rows, name)


def replaced(files, name, old, new):
    assert old in files[name]
    return files | {name: files[name].replace(old, new, 1)}


def with_manifest(files, edit):
    manifest = json.loads(files["supplement.json"])
    edit(manifest)
    return files | {"supplement.json": json.dumps(manifest, indent=1)}
