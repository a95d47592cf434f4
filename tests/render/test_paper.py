"""The paper on a draft, in Word, HTML and LaTeX."""

import io
import re
import shutil
import subprocess
import zipfile
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest

from itu_ref import catalog
from itu_ref.audit import audit_draft
from itu_ref.drafts import draft_text, parse_draft
from itu_ref.render.contribution import contribution
from itu_ref.render.formats import pandoc
from itu_ref.render.formats.document import Formula
from itu_ref.render.formats.redline import Paper

ROOT = Path(__file__).parents[2]
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
MARKUP = r"<script>x</script> </w:t> **b** $y^2$ \input{z} \end{document} ![i](j) 5% #1 & β"
FIELDS = {
    "revises": "P.1622-0",
    "title": MARKUP,
    "reason": MARKUP,
    "equations": {"10": "var_beta = 2.914*w*zeta_C*abs(D_R)**(-1/3)/sind(theta)**3"},
    "tables": {"table1": {"Q": {"frequency_width": "4.9"}}},
    "ranges": {"mie_attenuation": "theta >= 50[deg]"},
    "symbols": {"w": {"unit": "1", "meaning": MARKUP, "default": "1"}},
}


@pytest.fixture(scope="module")
def draft():
    return parse_draft(draft_text(FIELDS), "trial.toml")


@pytest.fixture(scope="module")
def report(draft):
    return audit_draft(draft)


@pytest.fixture(scope="module")
def paper(draft, report):
    return contribution(draft, report, None)


def body_of(docx):
    return ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(docx)).read("word/document.xml"))


def text_of(element):
    return "".join(element.itertext())


def test_word_has_tracked_equations_and_cells(paper):
    body = body_of(pandoc.convert(paper, "docx"))
    deleted, inserted = ([text_of(math) for math in body.findall(f".//{W}{tag}//{M}oMath")] for tag in ("del", "ins"))
    assert len(deleted) == 1 and "2.914" in deleted[0] and "w" not in deleted[0]
    assert "2.914" in inserted[0] and "w" in inserted[0]
    assert "|" not in inserted[0]  # the bars are a pair of brackets, which LibreOffice can set
    assert "4.9" in [text_of(change) for change in body.iter(f"{W}ins")]
    assert body.find(f".//{W}drawing") is not None and text_of(body).count(MARKUP) == 3


def test_it_says_which_physics_the_draft_contradicts(paper, report):
    (broken,) = (broken for broken in report.broken if broken.laws)
    assert broken.id in report.as_dict()["broken_derivations"] and not report.ok
    text = text_of(body_of(pandoc.convert(paper, "docx")))
    assert all(law in text for law in broken.laws) and "P.1622/table1-width" in text
    (effect,) = (effect for effect in report.ranges if effect.method == "p1622.mie_attenuation")
    assert effect.leaving > 0 and effect.entering == 0


def test_a_drafts_text_stays_text_in_html(paper):
    tags, words = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.append(tag)
    parser.handle_data = words.append
    parser.feed(pandoc.convert(paper, "html").decode())
    assert {"del", "ins", "math", "img"} <= set(tags) and "script" not in tags
    assert " ".join("".join(words).split()).count(MARKUP) >= 3


def test_a_drafts_text_stays_text_in_latex(paper):
    source = pandoc.convert(paper, "latex", "files").decode()
    assert r"\input{z}" not in source and source.count(r"\end{document}") == 1
    assert r"\formula[deletion]" in source and r"\formula[insertion]" in source


def test_a_wrong_dimension_still_makes_a_paper(cli):
    Path("d.toml").write_text('revises = "P.618-14"\n[equations]\n"3" = "L_G = L_s**2"')
    assert "--output" in cli("audit", "--draft", "d.toml", "--format", "docx", status=2).err
    cli("audit", "--draft", "d.toml", "-o", "paper.docx", status=1)
    assert "wrong dimension" in text_of(body_of(Path("paper.docx").read_bytes()))


@pytest.mark.exhaustive
def test_every_formula_becomes_an_equation_in_word():
    """Pandoc leaves one that it cannot read as text."""
    formulas = [Formula(record.latex) for text in catalog.recommendations() for record in text.equations]
    body = body_of(pandoc.convert(Paper("All", formulas), "docx"))
    assert [text_of(run) for run in body.iter(f"{W}t") if "$" in text_of(run)] == []
    assert len(body.findall(f".//{M}oMathPara")) == len(formulas)


def test_a_power_of_a_bracket_has_the_whole_bracket_for_its_base():
    body = body_of(pandoc.convert(Paper("One", [Formula(r"(a + b)^{2} \text{by (34)}")]), "docx"))
    assert text_of(body.find(f".//{M}sSup/{M}e/{M}d")) == "a+b" and "by (34)" in text_of(body)


@pytest.mark.exhaustive
def test_the_audit_of_a_recommendation_in_word(cli):
    cli("audit", "P.1621", "-o", "paper.docx")
    body = body_of(Path("paper.docx").read_bytes())
    assert "P.1621/eq3-temperature" in text_of(body) and body.find(f".//{M}oMath") is not None


@pytest.mark.exhaustive
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="it needs pdflatex")
def test_pdflatex_sets_the_paper(cli):
    Path("d.toml").write_text(draft_text(FIELDS), "utf-8")
    cli("audit", "--draft", "d.toml", "-o", "my paper.tex", status=1)
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "my paper.tex"], capture_output=True, check=False)
    assert done.returncode == 0, done.stdout[-2000:]


@pytest.mark.exhaustive
def test_the_manuals_paper(cli):
    examples = ROOT / "examples"
    cli("audit", "--draft", examples / "beta.toml", "--measurements", examples / "measured.csv", "-o", "paper.docx")
    body = body_of(Path("paper.docx").read_bytes())
    assert len(body.findall(f".//{W}drawing")) == 3  # the links, the world and the score
    assert "P.618/seam-beta-phi-36" in text_of(body) and "too few stations" in text_of(body)
    shown = re.search(r"```text\n.*\n(.*)\n```", (ROOT / "docs" / "drafts.md").read_text("utf-8"))[1]
    rows = ["".join(text_of(row).split()) for row in body.iter(f"{W}tr")]
    assert "".join(shown.split()) in rows
