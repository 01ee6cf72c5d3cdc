"""A merge keeps the bounds, and trusts only what all its folders bear out."""

import shutil

import pandas as pd
import pytest

import flowshop
from flowshop.harness.resuming.merge import merge_journals
from flowshop.harness.tables.results import read_results
from tests.studies.supplement.study import edit_journal


@pytest.fixture(autouse=True)
def without_figures(monkeypatch):
    monkeypatch.setattr("flowshop.studies.rebuild.report_on", lambda *_: None)


@pytest.fixture
def part(claims_study, tmp_path):
    """A copy of the study whose plan has only these solvers and bounds, and these changes to them."""

    def part(name, labels, instances=slice(None), **changes):
        def edit(entry):
            if entry["type"] == "plan":
                entry["instances"] = entry["instances"][instances]
                for kind in ("solvers", "bounds"):
                    entry[kind] = [each | changes for each in entry[kind] if each["label"] in labels]
            return entry

        folder = shutil.copytree(claims_study, tmp_path / name)
        edit_journal(folder, edit)
        return folder

    return part


def test_the_parts_give_the_bounds_and_traces_of_the_whole(claims_study, part, cli, tmp_path):
    labels = [each.label for each in read_results(claims_study).plan.all_solvers()]
    halves = part("a", labels, slice(2)), part("b", labels, slice(1, None))
    with pytest.warns(flowshop.InputNotice, match="which is false in"):
        done = cli("merge", *halves, "--out", tmp_path / "out")
    assert done.exit_code == 1 and done.stderr.count("The counterexample is") == 2
    for name in ("runs.csv", "bounds.csv", "traces.csv"):
        assert (tmp_path / "out" / name).read_text() == (claims_study / name).read_text()


def test_differing_trust_is_settled_against_the_claim(part, tmp_path):
    labels = ["B&B(step=2)", "hubs"]
    folders = [part("a", labels), part("b", labels, trust_bound=False)]
    with pytest.warns(flowshop.InputNotice, match="has trust_bound in .*a and not in .*b") as notices:
        merge_journals(folders, tmp_path / "out")
    assert len(notices) == 2
    assert set(flowshop.read_runs(tmp_path / "out").rests_on) == {""}


def test_a_claim_that_only_another_folder_refutes(part, cli, tmp_path):
    alone = part("a", ["serial", "serial time"])
    assert flowshop.read_runs(alone).rests_on.tolist() == ["serial time"] * 3
    with pytest.warns(flowshop.InputNotice, match="a false bound shows only across the folders: serial time"):
        assert cli("merge", alone, part("b", ["B&B(step=2)"]), "--out", tmp_path / "out").exit_code == 1
    assert pd.read_csv(tmp_path / "out/bounds.csv").status.tolist() == ["error", "error", "claimed"]


def test_a_label_is_one_bound_and_a_lacking_one_is_named(part, cli, tmp_path):
    first = part("a", ["serial", "load"], slice(1))
    other = part("b", ["load"], key="another", time_limit=3.0)
    refused = cli("merge", first, other, "--out", tmp_path / "out")
    assert refused.exit_code == 2 and "the bound 'load' is not the same" in refused.stderr
    assert not (tmp_path / "out").exists()
    with pytest.warns(flowshop.InputNotice, match="no folder has the bound load on 2 instances"):
        assert cli("merge", first, part("c", ["serial"]), "--out", tmp_path / "out").exit_code == 0
