import csv
import os
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowshop
from flowshop import InputError, InputNotice, Instance, Result, Schedule, read_instance, write_instance
from flowshop._util import files
from flowshop.formats import writing
from flowshop.formats.schedules.reader import read_schedule
from flowshop.formats.schedules.results import write_result
from flowshop.model.instance import build_instance
from flowshop.model.relation import Relation

AWKWARD = st.text("a7 ,;\t\n\"'=-#ë", max_size=4)
SEEDED = settings(deadline=None, derandomize=True, max_examples=60)


@st.composite
def instances(draw, names=AWKWARD):
    ids = draw(st.lists(names, unique=True, max_size=6))

    def column(values):
        return draw(st.none() | st.lists(values, min_size=len(ids), max_size=len(ids)))

    jobs, times = st.integers(0, max(len(ids) - 1, 0)), st.integers(0, 2**49) | st.integers(0, 9999)
    edges = draw(st.lists(st.tuples(jobs, jobs))) if ids else []
    p1, p2, groups = column(times), column(times), column(st.sampled_from([None, "", "A", 'b"', 7]))
    decimals = draw(st.sampled_from([0, 1, 3, 9])) if p1 and p1[0] % 10 else 0
    relation = draw(st.sampled_from(Relation))
    return build_instance(relation, edges, ids=ids, p1=p1, p2=p2, groups=groups, decimals=decimals)


@pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")
@given(instance=instances(st.text(max_size=3)), name=st.sampled_from(["copy", "copy.json.gz"]))
@SEEDED
def test_every_instance_round_trips_as_json(tmp_path_factory, instance, name):
    path = tmp_path_factory.getbasetemp() / name
    write_instance(instance, path)
    assert read_instance(path) == instance


@pytest.mark.parametrize("name", ["graph.col", "graph.hcp", "graph.CLQ.gz"])
@given(instance=instances(), edges=st.sampled_from(["conflicts", "agreements"]))
@SEEDED
def test_every_graph_round_trips(tmp_path_factory, name, instance, edges):
    path = tmp_path_factory.getbasetemp() / name
    with warnings.catch_warnings(record=True, action="always") as notices:
        write_instance(instance, path, edges=edges)
        copy = read_instance(**{edges: path})
    assert (copy.n, copy.conflicts().tolist()) == (instance.n, instance.conflicts().tolist())
    assert len(notices) == (not instance.is_unit)


@pytest.mark.parametrize("name", ["schedule.csv", "schedule.tsv", "schedule.json"])
@given(instance=instances(), data=st.data())
@SEEDED
def test_every_schedule_round_trips(tmp_path_factory, name, instance, data):
    starts = st.lists(st.integers(0, 2**50) | st.integers(0, 9999), min_size=instance.n, max_size=instance.n)
    schedule, path = Schedule(data.draw(starts), data.draw(starts)), tmp_path_factory.getbasetemp() / name
    if instance.is_unit:
        schedule = Schedule.from_paths([data.draw(st.permutations(range(instance.n)))])
    write_result(Result("serial", instance, schedule, 1, 1, 0.0), path)
    with warnings.catch_warnings(action="error"):
        assert read_schedule(path, instance) == schedule


def test_the_frozen_samples_are_what_is_written(samples, tmp_path):
    instance = read_instance(samples / "clinic.json")
    schedule = read_schedule(samples / "clinic-result.json", instance)
    write_result(Result("serial", instance, schedule, 2875, 2250, 0.5), tmp_path / "clinic-schedule.csv")
    with pytest.warns(InputNotice, match="times are left out"):
        write_instance(instance, tmp_path / "clinic.col", edges="conflicts")
        write_instance(instance, tmp_path / "clinic.hcp")
    for name in ("clinic-schedule.csv", "clinic.col", "clinic.hcp"):
        assert (tmp_path / name).read_bytes() == (samples / name).read_bytes()


def test_an_export_that_is_read_the_other_way_round_gives_a_notice(samples):
    with pytest.warns(
        InputNotice, match="says that its edges are conflicts, and they were read as agreements"
    ):
        read_instance(agreements=samples / "clinic.col")


def test_no_id_becomes_a_formula(tmp_path):
    result = flowshop.solve(Instance.from_conflicts([], ids=["=1+1", "@x", "-2"]), "serial")
    write_result(result, tmp_path / "out.csv")
    rows = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert {row["job"] for row in rows} == {"'=1+1", "'@x", "'-2"}


@pytest.mark.parametrize(
    ("name", "edges", "message"),
    [
        ("a.csv", None, "is not written here"),
        ("a.json", "conflicts", "is for DIMACS"),
        ("a.col", "x", "unknown"),
    ],
)
def test_a_name_that_would_mislead_is_refused(tmp_path, name, edges, message):
    with pytest.raises(InputError, match=message):
        write_instance(Instance.from_conflicts([], n=1), tmp_path / name, edges=edges)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["g.txt", "g", "G.TXT.GZ", "g.gz", ".json", "g.col.bak"])
def test_a_name_that_chooses_no_format_gives_json_and_a_notice(samples, tmp_path, name):
    instance = read_instance(samples / "clinic.json")
    result = flowshop.solve(instance, "serial")
    with pytest.warns(InputNotice, match=r"wrote JSON.* \.json, \.col, \.clq, \.dimacs, \.hcp$"):
        write_instance(instance, tmp_path / name)
    assert read_instance(tmp_path / name) == instance
    with pytest.warns(InputNotice, match=r"wrote JSON.* \.json, \.csv, \.tsv$"):
        write_result(result, tmp_path / name)
    assert read_schedule(tmp_path / name, instance) == result.schedule


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["s.JSON", "s.json.GZ", "s.Csv", "s.tsv.gz"])
def test_a_name_that_chooses_a_format_gives_no_notice(samples, tmp_path, name):
    result = flowshop.solve(read_instance(samples / "clinic.json"), "serial")
    write_result(result, tmp_path / name)
    write_result(result, os.devnull)
    assert read_schedule(tmp_path / name, result.instance) == result.schedule


@pytest.mark.parametrize("name", ["graph.col", "graph.hcp"])
@pytest.mark.parametrize("ids", [["0", "1", "2"], ["3", "1", "2"], ['a".\n-1', "p edge 1 1", "\u2028ë"]])
def test_an_exported_graph_keeps_its_ids_as_labels(tmp_path, name, ids):
    instance = Instance.from_conflicts([], ids=ids)
    write_instance(instance, tmp_path / name)
    assert read_instance(agreements=tmp_path / name, match="label").ids == tuple(ids)


def test_an_exported_graph_is_not_joined_with_the_wrong_jobs(tmp_path):
    jobs, graph = tmp_path / "jobs.csv", tmp_path / "graph.col"
    jobs.write_text("job,group\n3,A\n1,A\n2,\n")
    write_instance(read_instance(jobs), graph, edges="conflicts")
    with pytest.raises(InputError, match="--match label gives 3 jobs"):
        read_instance(jobs, conflicts=graph)
    assert read_instance(jobs, conflicts=graph, match="label").conflicts().tolist() == [[0, 1]]


def test_what_packs_too_well_is_still_read_back(tmp_path, monkeypatch):
    for module in (files, writing):
        monkeypatch.setattr(module, "RATIO_FROM", 1000)
    instance = Instance.from_conflicts([], ids=["a" * 100_000])
    write_instance(instance, tmp_path / "long.json.gz")
    assert read_instance(tmp_path / "long.json.gz") == instance
