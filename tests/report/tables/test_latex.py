"""The tables, macros and figures in a two-column paper."""

import re
import shutil
import subprocess

import pytest

from flowshop.report import summary_table, write_gantt
from flowshop.report.tables import typeset
from flowshop.report.tables.escaping import latex
from tests.report.samples import EIGHT, awkward_result, grid

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ["pdflatex", "pdffonts", "pdftotext"])),
    reason="TeX or Poppler's tools are not installed",
)


def output_of(*command, cwd=None):
    return subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", errors="replace").stdout


def compiled(folder, body):
    """TeX's log."""
    head = r"\documentclass[twocolumn]{article}\usepackage{booktabs,graphicx}\begin{document}"
    (folder / "paper.tex").write_text(f"{head}\n{body}\n\\end{{document}}\n")
    return output_of("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex", cwd=folder)


def test_a_paper_takes_everything_untouched(study, tmp_path):
    shutil.copytree(study, tmp_path, dirs_exist_ok=True)
    write_gantt(awkward_result(), tmp_path / "figures/gantt.pdf")
    wide = typeset.summary("", summary_table(grid(EIGHT, 3, family="balanced-cliques")))
    (tmp_path / "tables/eight.tex").write_text(wide.as_latex("Partial sweep: 5 of its runs still to do."))
    figures = sorted(tmp_path.glob("figures/*.pdf"))
    body = [r"\input{tables/macros}", r"Worst: \flowshop{triangle-chain/algorithm-b/worst-ratio}."]
    for name in ("summary", "summary-common", "pairs", "eight"):
        body.append(rf"\begin{{table*}}\small\input{{tables/{name}}}\end{{table*}}")
    for figure in figures:
        place = (
            "figure*"
            if float(re.search(rb"MediaBox \[ 0 0 (\S+)", figure.read_bytes())[1]) > 230
            else "figure"
        )
        body.append(rf"\begin{{{place}}}\includegraphics{{figures/{figure.name}}}\end{{{place}}}")
    log = compiled(tmp_path, "\n\n".join(body))
    assert "Output written" in log, log
    assert re.findall(r"Overfull.*|.*Warning.*|Missing character.*", log) == []

    text = output_of("pdftotext", "-layout", tmp_path / "paper.pdf", "-")
    assert "Worst: 1.2308." in text  # 16/13
    assert re.search(r"a.b & 50% <b>\$x +5 +6 ", text)
    assert re.search(r"=1\+1 +3 +6 ", text)
    for pdf in [*figures, tmp_path / "paper.pdf"]:
        fonts = output_of("pdffonts", pdf).splitlines()[2:]
        assert fonts
        assert [font for font in fonts if "Type 3" in font or font.split()[-5] != "yes"] == [], pdf.name


def test_any_character_compiles_to_outline_fonts(tmp_path):
    text = "".join(map(chr, range(32, 127))) + " Łódź ß ≤ λ 患者 \N{EN DASH}"
    log = compiled(tmp_path, latex(text))
    assert "Output written" in log, log
    assert "[U+60A3]" in output_of("pdftotext", tmp_path / "paper.pdf", "-")
    assert "Type 3" not in output_of("pdffonts", tmp_path / "paper.pdf")


def test_an_unknown_macro_stops_the_paper(study, tmp_path):
    shutil.copy(study / "tables/macros.tex", tmp_path)
    log = compiled(tmp_path, r"\input{macros}\flowshop{gone}")
    assert "No number is called gone" in log
    assert not (tmp_path / "paper.pdf").exists()
