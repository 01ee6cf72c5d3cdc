from flowshop import Instance, generate, solve
from flowshop.plugins.sources import package_sources
from tests.report.samples import awkward_result


def test_an_instance_lists_its_jobs_as_text():
    html = awkward_result().instance._repr_html_()
    assert "<td>a_b &amp; 50% &lt;b&gt;$x</td><td>5</td><td>6</td><td>$g$</td>" in html
    assert "<td>Müller</td><td>6</td><td>4</td><td></td>" in html
    assert '<img src="data:image/png' in html


def test_a_result_shows_its_numbers_and_its_chart():
    html = awkward_result()._repr_html_()
    assert "Result of serial: makespan 30, lower bound 20, feasible" in html
    assert '<img src="data:image/png' in html


def test_large_and_empty_ones_stay_short():
    large = generate("groups", n=100_000, groups=3)
    assert "and 99,992 more" in large._repr_html_()
    for instance in (large, Instance.from_conflicts([], n=0)):
        assert len(instance._repr_html_() + solve(instance, "serial")._repr_html_()) < 2000


def test_an_edit_to_the_report_makes_no_run_stale():
    behind = package_sources(["flowshop.solvers.solve"])
    assert "flowshop.model.result" in behind
    assert [name for name in behind if name.startswith("flowshop.report")] == []
