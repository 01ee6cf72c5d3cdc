import gzip

import pytest

from flowshop import InputError, InputNotice, read_instance

pytestmark = pytest.mark.filterwarnings("error::flowshop.errors.InputNotice")

HEADER = "job,p1,p2,group\n"


def times(instance):
    return [
        str(instance.in_units(time)) for job in zip(instance.p1, instance.p2, strict=True) for time in job
    ]


def test_a_table_with_its_conflicts_equals_the_json_instance(samples):
    joined = read_instance(samples / "clinic.csv", conflicts=samples / "clinic-conflicts.csv")
    assert joined == read_instance(samples / "clinic.json")


def german(text):
    return text.replace(",", ";").replace(".", ",")


WAYS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "Excel's Unicode text": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "old Mac": lambda text: text.replace("\n", "\r"),
    "semicolons": german,
    "separator hint": lambda text: "sep=;\n" + german(text),
    "quoted decimal commas": lambda text: text.replace("7.5", '"7,5"').replace("0.25", '"0,25"'),
    "title": lambda text: 'Jobs for doctor "Smith,,,\nDoctor,Dr A,,\n,,,\n' + text,
    "title like TSPLIB's": lambda text: "Name: Monday\n" + text,
    "empty rows": lambda text: "\n" + text.replace("\n", "\n,,,\n \n"),
    "empty columns": lambda text: "," + text.replace("\n", ",,\n,"),
    "spaces": lambda text: text.replace(",", " \t, ").replace("Dr A", "Dr \xa0A\u200b", 1),
    "quotes and spaces": lambda text: text.replace("Dr A", ' "Dr A" '),
    "decomposed accents": lambda text: text.replace("ë", "e\u0308"),
    "other titles": lambda text: text.replace(HEADER, "Patient ID,M1 (min),Machine_2,DOCTOR\n"),
    "short rows": lambda text: text.replace(",\n", "\n"),
    "aligned": lambda text: text.replace(",", "   ").replace("Dr A", '"Dr A"'),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("way", WAYS)
def test_however_it_is_saved(samples, saved, way):
    clean = samples / "clinic.csv"
    assert read_instance(saved(WAYS[way](clean.read_text("utf-8")))) == read_instance(clean)


def test_code_pages(samples, saved):
    clean = samples / "clinic.csv"
    with pytest.warns(InputNotice, match="Windows-1252.*--encoding"):
        assert read_instance(saved(german(clean.read_text("utf-8")).encode("cp1252"))) == read_instance(clean)
    assert read_instance(saved("id\nŁucja\n".encode("cp1250")), encoding="cp1250").ids == ("Łucja",)
    assert read_instance(clean, encoding="cp1250") == read_instance(clean)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("p1,p2\n", {}, ""),
        ("p1,p2\n1.234,2e2\n", {}, "1.234 200"),
        ("p1;p2\n1.234;7,5\n", {}, "1234 7.5"),
        ("p1;p2\n1.234;7.5\n", {}, "1.234 7.5"),
        ("p1;p2\n1.234;7\n", {"decimal": "comma"}, "1234 7"),
        ('p1,p2\n"1,234",7\n', {"decimal": "point"}, "1234 7"),
        ("p1;p2\n1 234,5;0,125\n", {}, "1234.5 0.125"),
        ("job,p1,p2\nTotal hip,6,3\nTotal knee,6,3\n", {}, "6 3 6 3"),
        ("p2,p1\n1,2\n", {}, "2 1"),
        ("id,group\na,x\n", {}, "1 1"),
        ("Prep,Surgery\n3,4\n", {"columns": {"p1": "prep", "p2": "SURGERY"}}, "3 4"),
    ],
)
def test_times(saved, text, options, expected):
    assert times(read_instance(saved(text), **options)) == expected.split()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "a,1,2,\nb,-1,2,\n", "line 3: p1 of job 'b' is -1.*negative"),
        (HEADER + "a,1,,\n", "line 2: p2 of job 'a' is missing"),
        *(
            (HEADER + f"a,{x},1,\n", "line 2: .*not a finite number")
            for x in ("inf", "NaN", "1:30", "1_0", "5 min")
        ),
        (HEADER + "a,1,1e999,\n", r"line 2: .*2\^53"),
        (HEADER + f"a,1,{2**52},\nb,1,{2**52},\n", r"line 3: .*2\^53"),
        (HEADER + "a,0.30000000000000004,1,\n", "line 2: .*round it"),
        (HEADER + "a,1,2,\n\na ,1,2,\n", "line 4: the id 'a' .* first is in line 2"),
        (HEADER + "a,1,2,\n,3,4,\n", "line 3: the job has no id"),
        (HEADER + "a,12,7,5,Dr A\n", "line 2: .*beyond the header.*decimal comma"),
        (HEADER + "a,1,2,#REF!\n", "line 2: .*spreadsheet's error"),
        (HEADER + 'a,1,2,"Dr A\nb,1,2,x\n', "line 2: a quotation mark"),
        (HEADER + 'a,1,2,x\nb,1,2,"\nc,1,2,"\n', "line 3: .*swallows"),
        (HEADER + "a,1,2,x\nb,1,2", "line 3: .*cut short"),
        ("a,1,2,x\n" + HEADER + "z,1,2,x\n", "line 1: .*above the header"),
        ("job;p1;p2\na;1.234;7\n", "line 2: .*'1.234'.*--decimal"),
        ('job,p1,p2\na,"1,234",7\n', "line 2: .*'1,234'.*--decimal"),
        ("job,prep,surgery\na,1,2\n", "line 1: .*'prep', 'surgery'.*--column p1="),
        ("id,source,target\n1,a,b\n", "--conflicts"),
        ("job,p1\na,1\n", "no column holds p2. Add a column"),
        ("job,m0,m1,m2\na,1,2,3\n", "'m0' looks like a further machine"),
        ("job,p1 (min),p2 (h)\na,1,2\n", "minutes and p2 in hours"),
        ("job,p1,p2,doctor,tool\na,1,2,x,y\n", "--column group="),
        ("a,1,2\nb,3,4\n", "no header"),
    ],
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_instance(saved(text))


@pytest.mark.parametrize(
    ("text", "notice", "jobs"),
    [
        ("job,p1,p2,ward\na,1,2,x\n", "ignored the column 'ward' .*--column group=", 1),
        (HEADER + "a,1,2,\nb,3,4.5,\nTotal,4,6.5,\n", "passed over the totals in line 4", 2),
        (HEADER + "a,1,2,\nb,3,4,\n,4,6,\n", "passed over the totals", 2),
        (HEADER + "a,1,2,\nTotal,4,6,\n", "as a job, not as a total", 2),
        ("p1,p2\n1,1\n2,2\n3,3\n6,6\n", "holds the sums", 4),
        (HEADER + "a,1,2,NA\nb,1,2,NA\n", "group 'NA' conflict", 2),
        (HEADER + "a,1,2,Dr A\nb,1,2,dr. a\n", "look alike", 2),
        (HEADER + "a,1,2,Dr A\nb,1,2,Dr", "ends in 'Dr' without a newline", 2),
        (HEADER + "a,1,2,Dr A\nb,1,2,", "ends in '' without a newline", 2),
        ("job;p1;p2\na;1,234;7\n", "as a decimal mark", 1),
    ],
)
def test_choices_are_noticed(saved, text, notice, jobs):
    with pytest.warns(InputNotice, match=notice):
        assert read_instance(saved(text)).n == jobs


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"p1": "pp1"}}, "did you mean 'p1'"),
        ({"columns": {"doctor": "x"}}, "role of a column"),
        ({"decimal": "comma"}, "line 2: .*'7.5'.*decimal comma"),
        ({"encoding": "rot13"}, "encoding must be"),
        ({"machines": (1, 2)}, "is for flow-shop benchmarks"),
        ({"sheet": "Jobs"}, "is for workbooks"),
        ({"graph": 1}, "is for a graph"),
        ({"cliques": 0.5}, "would replace the groups"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(samples, options, message):
    with pytest.raises(InputError, match=message):
        read_instance(samples / "clinic.csv", **options)


@pytest.mark.parametrize(
    "text",
    [
        "job,p1,p2\n,min,min\na,5,9\n",
        "job;p1;p2;weight\nUnit;[s];(sec.);kg\na;5;9;70\n",
        "job,p1,p2,group\n[-],in h,,-\na,5,9,\n",
        "job,p1,p2\n-,-,-\na,5,9\n",
        "p1,p2\n(h),hours\n5,9\n",
        "job p1  p2\n    min min\na   5   9\n",
    ],
)
def test_a_row_of_units_is_passed_over(saved, text):
    with pytest.warns(InputNotice, match="passed over the units in line 2"):
        assert times(read_instance(saved(text))) == ["5", "9"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("job,p1,p2\n,min,h\na,5,9\n", "line 2: p1 is in minutes and p2 in hours; convert one$"),
        ("job,p1,p2 (s)\n,ms,\na,5,9\n", "line 2: p1 is in milliseconds and p2 in seconds"),
        ("job,p1,p2\na,min,min\nb,5,9\n", "line 2: p1 of job 'a' is 'min'"),
        (",p1,p2\na,s,s\nb,5,9\n", "line 2: p1 of job 'a' is 's'"),
        ("p1,p2\n5,min\n5,9\n", "line 2: p2 is 'min'"),
        ("job,p1,p2\n,ticks,ticks\na,5,9\n", "line 2: .*row of units, they are unknown"),
        ("p1,p2\n-,-\n5,9\n", "line 2: p1 is '-'"),
        ("p1,p2\ntbd,tbd\n5,9\n", "line 2: p1 is 'tbd'"),
        ("p1,p2\n5,9\nmin,min\n", "line 3: p1 is 'min'"),
        (",J1,J2\nM1,1,2\nM2,4,5\n", "line 2: this table has a row for each machine"),
        ("job,a,b\np1,1,2\np2,4,5\n", "line 2: this table has a row for each machine"),
        *((f"p1,p2\n{cell},1\n", "not a finite number") for cell in ("2d6", "5-010", "1.5-2", "1.5d")),
    ],
)
def test_what_is_neither_a_unit_nor_a_time(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_instance(saved(text))


@pytest.mark.parametrize("cell", ["1.5D+01", "1.5d1", "0.15+002", "15D+00", "150.0-001", "1,500E+01"])
def test_exponents(saved, cell):
    assert times(read_instance(saved(f"p1;p2\n{cell};1\n"))) == ["15", "1"]


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("job,Prep time,Cut,ward\na,1,2,x\n", ["a 1 2"]),
        ("Code;Prep;Cut\na;1;2\n", ["a 1 2"]),
        ("Lfd,Prep,Cut\n1,5,9\n2,3,1\n", ["1 2 5 9 3 1"]),
        (",0,1\n0,5,9\n1,3,1\n2,4,4\n", ["0 1 2 5 9 3 1 4 4"]),
        ("job,p1,ward,cut\na,1,x,2\n", ["a 1 2"]),
        ("job,m1,m2,m3\na,1,2,3\n", ["a 1 2", "a 1 3", "a 2 3"]),
        ("job,m1 (h),m2 (s),m3 (h)\na,1,2,3\n", ["a 1 3"]),
        ("job,p1 (h),p2 (s)\na,1,2\n", []),
        ("job,prep,cut\na,1,2\nb,x,3\n", []),
        ("job,ward\na,x\n", ["a 1 1"]),
        ("job;p1;p2\na;1.234;7\n", ["a 1.234 7", "a 1234 7"]),
        ("job;p1;p2\na;1.234;x\n", []),
        ("job,p1,p2,doctor,doctor\na,1,2,x,y\n", []),
        ("id\nZoë\n".encode() + "Zoë\n".encode("cp1252"), []),
    ],
)
def test_advice_works(advice, text, readings):
    assert [" ".join([*instance.ids, *times(instance)]) for instance in advice(text)] == readings


def test_a_code_page_is_proposed(advice):
    names = ("张伟", "毛", "王芳", "刘洋")  # in GBK, the second is UTF-8 by chance
    assert advice("\n".join(["id", *names, ""]).encode("gbk"))[0].ids == names
