import datetime
import io
import zipfile

import openpyxl
import pytest

from flowshop import InputError, InputNotice, read_instance

HEADER = ["Job", "M1", "M2", "Doctor"]


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def content(book, old=b"", new=b""):
    """The workbook's bytes, with a replacement in its first sheet's XML."""
    written, changed = io.BytesIO(), io.BytesIO()
    book.save(written)
    with zipfile.ZipFile(written) as before, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as after:
        for name in before.namelist():
            part = before.read(name)
            if name.endswith("sheet1.xml"):
                assert old in part
                part = part.replace(old, new, 1)
            after.writestr(name, part)
    return changed.getvalue()


def test_a_formatted_sheet_equals_the_clean_table(samples, saved):
    rows = [["Zoë", 12.0, "7,5", "Dr A"], [7, 3, 0, None], [], ["NA", 0.35 - 0.1, 4], [4, 1, 1]]
    book = workbook(["Monday's jobs"], [], HEADER, *rows)
    book.active["A5"].number_format = "000"
    book.active.merge_cells("A1:D1")
    book.active.merge_cells("D4:D5")
    understated = content(book, b'ref="A1:D8"', b'ref="A1:B4"')
    assert read_instance(saved(understated)) == read_instance(samples / "clinic.csv")


@pytest.mark.parametrize("decimal", [None, "comma"])
def test_a_numeric_cell_is_never_ambiguous(saved, decimal):
    instance = read_instance(saved(content(workbook(HEADER, [1.125, 1.234, "7,5"]))), decimal=decimal)
    assert (instance.p1.tolist(), instance.p2.tolist(), instance.decimals) == ([1234], [7500], 3)
    assert instance.ids == ("1.125",)


def test_the_sheet_is_found_or_chosen(saved):
    book = workbook(["Some notes"])
    for row in (HEADER, ["a", 1, 2]):
        (book["Monday"] if "Monday" in book else book.create_sheet("Monday")).append(row)
    with pytest.warns(InputNotice, match="read the sheet 'Monday'"):
        assert read_instance(saved(content(book))).n == 1
    book.create_sheet("Tuesday").append(HEADER)
    with pytest.raises(InputError, match="--sheet Monday gives 1 job; --sheet Tuesday gives 0 jobs"):
        read_instance(saved(content(book)))
    assert read_instance(saved(content(book)), sheet="Tuesday").n == 0


def test_a_formula_counts_by_its_stored_value(saved):
    book = workbook(HEADER, ["a", 1, 2, "=2+3"])
    with pytest.raises(InputError, match="line 2: the formula in D2 has no stored value"):
        read_instance(saved(content(book)))
    assert read_instance(saved(content(book, b"<v />", b"<v>5</v>"))).groups == ("5",)


def test_faults_are_named(saved):
    data = content(workbook(HEADER, [], ["a", datetime.time(0, 12), 2]))
    with pytest.raises(InputError, match="sheet 'Sheet', line 3: p1 of job 'a' is '00:12:00'"):
        read_instance(saved(data))
    with pytest.raises(InputError, match="cut short"):
        read_instance(saved(data[:-30]))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 40_000_000, "100 times its size"),
        (b"<worksheet", b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet', "EntitiesForbidden"),
        (b'<row r="2"', b'<row r="999999999999"', "1,048,576 rows"),
        (b"</sheetData>", b'</sheetData><mergeCells><mergeCell ref="XA1:XB999999"/></mergeCells>', "merged"),
    ],
    ids=["bomb", "entity", "far row", "huge merge"],
)
def test_limits(saved, old, new, message):
    with pytest.raises(InputError, match=message):
        read_instance(saved(content(workbook(HEADER, ["a", 1, 2]), old, new)))


def strict(data):
    """The workbook under the namespaces of Strict Open XML, which Excel marks with `conformance` too."""
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as before, zipfile.ZipFile(changed, "w") as after:
        for name in before.namelist():
            part = before.read(name).replace(b"<workbook ", b'<workbook conformance="strict" ')
            for family in (b"spreadsheetml", b"officeDocument", b"drawingml"):
                part = part.replace(
                    b"schemas.openxmlformats.org/%s/2006" % family, b"purl.oclc.org/ooxml/" + family
                )
            after.writestr(name, part)
    return changed.getvalue()


def test_a_strict_workbook_equals_the_ordinary_one(saved):
    book = workbook(HEADER, ["a", 1.5, 2, "Dr A"], ["b", 3, 4])
    book.active.merge_cells("D2:D3")
    assert read_instance(saved(strict(content(book)))) == read_instance(saved(content(book)))
    with pytest.raises(InputError, match=r"Strict Open XML .* save it as an ordinary"):
        read_instance(saved(strict(content(book, b'<row r="2"', b'<row r="x"'))))


def test_advice_works(advice):
    (instance,) = advice(content(workbook(["Monday"], ["Code", "Prep", "Cut"], ["a", 1, 2])))
    assert (instance.ids, instance.p1.tolist(), instance.p2.tolist()) == (("a",), [1], [2])
    assert advice(content(workbook(["Job", "M1", "Ward"], ["a", 1, "x"]))) == []
