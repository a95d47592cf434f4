"""The generated docs and plots."""

import json
import math
import os
import re
import shutil
import subprocess
import zlib
from pathlib import Path
from xml.etree import ElementTree

import pytest
import sympy
from sympy.core.function import AppliedUndef

from itu_ref import InputError, catalog, equation
from itu_ref.audit import physics
from itu_ref.core.notation import nodes
from itu_ref.core.theory import formulas
from itu_ref.drafts import laid_over, parse_draft
from itu_ref.render import site, typeset
from itu_ref.render.derivations import add_derivation
from itu_ref.render.formats import book, html, markdown, myst
from itu_ref.render.formats.document import Formula, Page
from itu_ref.render.links import page_name
from itu_ref.render.notes import notes_of

COMMITTED = Path(__file__).parents[2] / "derivations"
SEARCHES = {"Fried": "p1621-coherence", "r0": "p1621-coherence", "Cn2": "p1621-profile", "theta0": "p1621-isoplanatic"}
WHOLE = bool(os.environ.get("ITU_REF_EXHAUSTIVE"))
TEXTS = catalog.recommendations() if WHOLE else [catalog.recommendation("P.1621")]
NUMBER = re.compile(r"(-?\d+\.?\d*(?:e[-+]?\d+)?)")


@pytest.fixture(scope="module")
def built():
    """The whole site takes a minute, so the quick run builds the pages of one Recommendation."""
    return site.build_pages(names=[text.name for text in TEXTS])


def same_but_for_last_digits(a, b):
    """Computed figures may differ by a unit of their last digit, or by noise about zero; formulas may not."""
    if a.startswith("=") or "\\" in a.replace(r"\[", "").replace(r"\]", "").replace(r"\*", ""):
        return a == b
    parts = [NUMBER.split(line) for line in (a, b)]
    if len(parts[0]) != len(parts[1]) or parts[0][::2] != parts[1][::2]:
        return False
    for x, y in zip(parts[0][1::2], parts[1][1::2], strict=True):
        mantissa, _, exponent = x.partition("e")
        last = 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2])) * ("." in mantissa)
        if not math.isclose(float(x), float(y), abs_tol=1.01 * last):
            return False
    return True


def test_the_comparison_forgives_only_last_digits():
    assert same_but_for_last_digits("gives 0.176988 m", "gives 0.176987 m")
    assert not same_but_for_last_digits("gives 0.176988 m", "gives 0.176888 m")
    assert not same_but_for_last_digits("87 findings", "88 findings")
    assert not same_but_for_last_digits(r"0.78 \, A", r"0.79 \, A")


def test_the_committed_pages_are_current(built):
    pages, images = built
    fresh, advice = markdown.files(pages), "run: itu-ref docs derivations"
    found = {path.relative_to(COMMITTED).as_posix() for path in COMMITTED.rglob("*") if path.is_file()}
    if WHOLE:
        assert found == {*fresh, *images, site.MANIFEST}, advice
    else:
        fresh = {name: text for name, text in fresh.items() if name.startswith("p1621-")}
    for name, text in fresh.items():
        old, new = (COMMITTED / name).read_text("utf-8").splitlines(), text.splitlines()
        assert len(old) == len(new), f"{name}: {advice}"
        assert [b for a, b in zip(old, new, strict=True) if a != b and not same_but_for_last_digits(a, b)] == [], advice


@pytest.fixture(scope="module")
def small_site(built, tmp_path_factory):
    """The manual and a few pages, for Sphinx takes most of a minute over them all."""
    pages, images = built
    folder, wanted = tmp_path_factory.mktemp("site"), ("index", *SEARCHES.values(), "p1622-link")
    site.publish(folder, "html", myst.site([page for page in pages if page.name in wanted], images))
    return folder


def test_links_lead_somewhere_and_formulas_are_set(built):
    pages, images = built
    files = markdown.files(pages)
    for text in files.values():
        for target, anchor in re.findall(r"\]\(([\w/-]+\.(?:md|png))#?([^)]*)\)", text):
            if WHOLE or target in files or target.endswith(".png"):
                assert target in images or not anchor and target in files or f'name="{anchor}"' in files[target], anchor
    for formula in (block for page in pages for block in page.blocks if isinstance(block, Formula)):
        assert "\\" not in "".join(ElementTree.fromstring(html.mathml(formula.tex, "block")).itertext()), formula


@pytest.mark.exhaustive
def test_a_line_is_shown_with_the_value_that_it_has():
    """Each is written out for the page, read back, and compared with the line that was checked."""
    for derivation in (d for text in catalog.recommendations() for d in physics.derivations(text)):
        for side in (side for line in derivation.lines for side in physics.verdict(derivation).lines[line]):
            if side.is_Relational or side.has(nodes.Q, nodes.Qinv):
                continue
            shown = formulas.read(typeset.written(side))
            values = [complex(at_a_point(expr)) for expr in (side, shown)]
            assert values[1] == pytest.approx(values[0], rel=2e-3, abs=0), (derivation.id, side)


def at_a_point(expr):
    """Integrals give way to their integrands, and unknown functions to known ones."""
    expr = expr.replace(sympy.Integral, lambda body, *limits: body).replace(nodes.log10, sympy.log)
    expr = expr.replace(
        lambda node: isinstance(node, AppliedUndef), lambda call: len(call.name) + 1 / (2 + sum(call.args))
    )
    point = {symbol: sympy.Float(0.3 + zlib.crc32(symbol.name.encode()) % 97 / 200) for symbol in expr.free_symbols}
    return expr.doit().xreplace(point).evalf()


def test_under_a_draft_a_page_shows_what_fails():
    draft = parse_draft('revises = "P.618-14"\n[equations]\n"3" = "L_G = L_s*cosd(theta)**2"')
    page = Page("rain", "")
    with laid_over(draft):
        for derivation in physics.derivations(catalog.recommendation("P.618")):
            if derivation.key == "rain-cell":
                add_derivation(page, derivation)
    assert "Under the draft this fails: P.618-14:3 is up to" in markdown.files([page])["rain.md"]


def test_the_site_is_offline(small_site):
    for path in small_site.glob("*.html"):
        assert not re.search(r'(src=|<link[^>]*href=)"(https?:)?//', path.read_text("utf-8"))
    assert 'id="P-1621-0-8b"' in (small_site / "p1621-coherence.html").read_text("utf-8")


PHONE = """<iframe src="p1621-coherence.html" width="390" height="800"></iframe>
%s<pre></pre>
<script>onload = () => setTimeout(() => {
    const [page, ...searches] = [...document.querySelectorAll("iframe")].map((frame) => frame.contentDocument);
    const form = page.querySelector(".calculator"), before = form.querySelector("output").textContent;
    form.querySelector("input").value = 3.1;
    form.dispatchEvent(new Event("input"));
    const found = searches.map((search) => search.querySelector("#search-results a")?.getAttribute("href"));
    const root = page.documentElement, after = form.querySelector("output").textContent;
    const overflow = root.scrollWidth - root.clientWidth;
    document.querySelector("pre").textContent = JSON.stringify([before, after, found, overflow]);
}, 3000)</script>"""


def test_search_and_a_calculator_work_on_a_phone(small_site, tmp_path):
    """Witness: r₀ goes as the wavelength to the power 1.2."""
    if not shutil.which("chromium"):
        pytest.skip("chromium is not installed")
    (small_site / "phone.html").write_text(
        PHONE % "".join(f'<iframe src="search.html?q={word}"></iframe>' for word in SEARCHES)
    )
    options = [
        "--headless",
        *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
        "--disable-background-networking",
        "--allow-file-access-from-files",
        "--virtual-time-budget=8000",
        "--dump-dom",
    ]
    command = ["chromium", *options, f"--user-data-dir={tmp_path}", (small_site / "phone.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=90).stdout
    before, after, found, overflow = json.loads(re.search("<pre>(.*?)</pre>", shown)[1])
    assert float(after.split()[0]) / float(before.split()[0]) == pytest.approx(2**1.2, rel=1e-5)
    assert [link.partition(".html")[0] for link in found] == list(SEARCHES.values()) and overflow == 0


def test_every_topic_is_explained_and_every_formula_says_what_it_rests_on(built):
    files = markdown.files(built[0])
    for text in TEXTS:
        for section in text.sections:
            assert notes_of(section.topic).paragraphs[0], section.topic.key
            assert files[f"{page_name(section.topic)}.md"].count("\n\nThis is ") >= len(section.equations)
    assert "This is a fit to measurements." in files["p1621-profile.md"]
    assert "This is a fit to something derived. See [From the profile (6)" in files["p1621-isoplanatic.md"]
    assert "J. Opt. Soc. Am. 56, 1372–1379" in files["p1621-coherence.md"]


def test_a_foreign_file_is_refused_before_the_build(tmp_path, monkeypatch):
    monkeypatch.setattr(site, "build_pages", None)
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match="not written by itu-ref"):
        site.write_docs(tmp_path, "html")


def test_the_latex_compiles(built, tmp_path):
    pages, images = built
    files = book.book([page for page in pages if page.name in ("index", "p1621-coherence", "constants")], images)
    site.publish(tmp_path, "latex", files)
    source = files[book.MAIN].decode()
    assert r"\label{p1621-coherence:P-1621-0-8b}" in source and r"{p1621-coherence:P-1621-0-8b}]" in source.replace(
        "}}]", "}]"
    )
    if not (shutil.which("pdflatex") and subprocess.run(["kpsewhich", "needspace.sty"], capture_output=True).stdout):
        pytest.skip("pdflatex is not installed, with the packages that Sphinx needs")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", book.MAIN]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and (tmp_path / "itu-ref.pdf").stat().st_size > 100_000, done.stdout[-500:]


def test_a_derived_constant_links_to_its_derivation(built):
    text = markdown.files(built[0])["constants.md"]
    for digits, target in (("2.914", "p1621-isoplanatic.md#two-directions"), ("0.423", "#phase")):
        assert any(f"| {digits} |" in line and target in line for line in text.splitlines())


def test_formulas_look_like_the_print():
    assert (
        equation("P.618-11:40").latex
        == r"a(p) = -0.061 \, (\log_{10} p)^{3} + 0.072 \, (\log_{10} p)^{2} - 1.71 \, \log_{10} p + 3.0"
    )
    assert r"\approx" in equation("P.1621-0:12").latex
    assert equation("P.834-4:8").latex == r"n(x) = 1 + a \, e^{-b \, x}"
    assert (
        r"\text{by (54)}" in equation("P.618-14:A_deep").latex
        and r"\text{by (46)}" in equation("P.618-11:A_deep").latex
    )


def test_only_our_own_files_are_replaced(tmp_path):
    (tmp_path / "notes.md").write_text("mine")
    site.publish(tmp_path, "markdown", {"a.md": b"1", "old.md": b"1", "figures/x.png": b"1"})
    site.publish(tmp_path, "html", {"a.html": b"1", "figures/x.png": b"1"})
    site.publish(tmp_path, "markdown", {"a.md": b"2"})
    assert {p.name for p in tmp_path.rglob("*.*")} == {"notes.md", "a.md", "a.html", "x.png", site.MANIFEST}
    (tmp_path / "a.md").write_text("edited")
    for name in ("a.md", "notes.md"):
        with pytest.raises(InputError, match="not written by itu-ref"):
            site.publish(tmp_path, "markdown", {"new.md": b"3", name: b"3"})
    assert (tmp_path / "a.md").read_text() == "edited" and not (tmp_path / "new.md").exists()


def test_a_manifest_cannot_reach_outside_its_folder(tmp_path):
    (tmp_path / "precious").write_bytes(b"1")
    site.publish(tmp_path / "out", "markdown", {"a.md": b"1"})
    manifest = tmp_path / "out" / site.MANIFEST
    digest = json.loads(manifest.read_text())["markdown"]["a.md"]
    manifest.write_text(json.dumps({"markdown": {"../precious": digest, str(tmp_path / "precious"): digest}}))
    site.publish(tmp_path / "out", "markdown", {"b.md": b"1"})
    assert (tmp_path / "precious").exists()


def test_plot(cli):
    link = ("p618.scintillation_fade", "elevation=30deg", "p=0.1%", "diameter=1m", "wet_refractivity=50")
    cli("plot", *link, "frequency=10..50GHz", "--edition", 11, "--edition", 14, "-o", "fade.svg")
    drawing = Path("fade.svg").read_text()
    assert all(
        label in drawing for label in ("frequency [GHz]", "[dB]", "edition 11", "edition 14", "outside the range")
    )
    cli("plot", *link, "frequency=5000MHz..20GHz", "--log-y", "-o", "fade.png")
    assert Path("fade.png").read_bytes().startswith(b"\x89PNG")
    for span, file, message in (
        ("10..50GHz", "fade.png", "exists already"),
        ("50..10GHz", "x.png", "rise"),
        ("10..50", "x.png", "needs a unit"),
        ("10GHz", "x.png", "one span"),
        ("10..50GHz", "x.gif", ".png"),
        ("-5..50GHz", "x.png", "above 0"),
    ):
        assert message in cli("plot", *link, f"frequency={span}", "-o", file, status=2).err
    assert {path.name for path in Path().iterdir()} == {"fade.svg", "fade.png"}
