import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import flowshop
from flowshop.claims import experiments, judges
from flowshop.claims.catalogue import CLAIMS
from flowshop.cli.main import app

BROKEN = """
import flowshop

def one_by_one(instance):
    return flowshop.solve(instance, "serial").schedule

def overlapping(instance):
    return flowshop.Schedule([0] * instance.n, [1] * instance.n)

def gives_up(instance):
    raise NotImplementedError
"""


@pytest.fixture
def few_instances(monkeypatch):
    blocks = experiments._blocks(False)
    small = [
        (owner, solvers, b | {"repeats": 1} | ({"code": b["code"][:52]} if "code" in b else {}))
        for owner, solvers, b in blocks
    ]
    monkeypatch.setattr(
        experiments, "_blocks", lambda full: [block for block in small if block[2]["family"] != "classic"]
    )


def test_all_claims_get_their_expected_verdicts(tmp_path, few_instances):
    untimed = [claim for claim in CLAIMS if claim != "running-time"]
    verdicts = flowshop.reproduce(tmp_path, claims=untimed, progress=False).set_index("claim")
    assert verdicts.verdict.to_dict() == dict.fromkeys(untimed, "holds") | {"lemma-2.4": "refuted"}
    assert verdicts.finding["tightness-b"].startswith("ratio 4000/3001")
    assert verdicts.finding["tightness-c"].startswith("ratio 4500/3001")
    assert verdicts.instances["lemma-2.6"] == 52

    written = (tmp_path / "claims.csv").read_bytes()
    (tmp_path / "claims.csv").unlink()
    assert CliRunner().invoke(app, ["report", str(tmp_path)]).exit_code == 0
    assert (tmp_path / "claims.csv").read_bytes() == written
    assert (tmp_path / "figures/lemma-2.4.pdf").stat().st_size > 1000


@pytest.mark.parametrize(
    ("function", "verdict"),
    [("one_by_one", "refuted"), ("overlapping", "refuted"), ("gives_up", "inconclusive")],
)
def test_a_broken_algorithm_b_is_found_out(tmp_path, few_instances, function, verdict):
    (tmp_path / "broken.py").write_text(BROKEN)
    own = ["theorem-2.5", "remark-2.5", "theorem-2.7", "tightness-b"]
    claims = [f"--claim={claim}" for claim in [*own, "remark-2.7"]]
    swap = f"--swap=algorithm-b={tmp_path}/broken.py:{function}"
    done = CliRunner().invoke(app, ["reproduce", f"--out={tmp_path}", swap, *claims], catch_exceptions=False)
    assert done.exit_code == 1
    verdicts = pd.read_csv(tmp_path / "claims.csv").set_index("claim").verdict
    assert verdicts.to_dict() == dict.fromkeys(own, verdict) | {"remark-2.7": "holds"}


@pytest.mark.parametrize(
    ("exponents", "verdict"), [((1.1, 2, 1), "holds"), ((1, 3, 1), "refuted"), ((1, 1, 2), "refuted")]
)
def test_growth_is_fitted_against_the_stated_bounds(exponents, verdict):
    rows = [
        {
            "instance": f"n={n}",
            "solver": f"algorithm-{x}",
            "n": n,
            "status": "feasible",
            "seconds": (n / 1e5) ** power,
        }
        for x, power in zip("abc", exponents, strict=True)
        for n in 4000 * 2 ** np.arange(5)
    ]
    found = judges.running_time(pd.DataFrame(rows))
    assert (found.verdict, found.finding) == (
        verdict,
        "exponents A {:.2f}, B {:.2f}, C {:.2f}".format(*exponents),
    )
