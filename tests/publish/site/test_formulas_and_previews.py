"""A two-page book with no cells, which Sphinx builds in seconds."""

import json
import subprocess
import sys

import pytest
from bs4 import BeautifulSoup

from lectures_py.publish.site import loading
from lectures_py.publish.site._typesetter import TeXError, typeset

SETTINGS = """
extensions = ["myst_parser", "sphinxcontrib.bibtex"]
extensions += [f"lectures_py.publish.site.{name}" for name in ("mathematics", "previews")]
myst_enable_extensions = ["dollarmath"]
bibtex_bibfiles = []
"""
FRONT = "# Front\n\nSee {eq}`eq-law` and {ref}`ch-law`.\n\n```{toctree}\npart/law\n```\n"


@pytest.fixture
def build(tmp_path):
    (tmp_path / "part").mkdir()
    (tmp_path / "conf.py").write_text(SETTINGS)
    (tmp_path / "index.md").write_text(FRONT)

    def run(tex):
        chapter = f"(ch-law)=\n# On $\\sigma$\n\n$$\n{tex}\n$$ (eq-law)\n"
        (tmp_path / "part/law.md").write_text(chapter)
        command = [sys.executable, "-m", "sphinx", "-qW", tmp_path, tmp_path / "site"]
        return subprocess.run(command, capture_output=True, text=True, timeout=120)

    return run


@pytest.mark.slow
def test_a_preview_follows_an_edit_to_another_page(build, tmp_path):
    for tex in "a=1", "b=2":
        assert build(tex).stderr == ""
        front = BeautifulSoup((tmp_path / "site/index.html").read_text("utf-8"), "html.parser")
        (link,) = front.select("a[data-preview]")  # a chapter has none
        script = (tmp_path / "site" / link["data-preview"]).read_text("utf-8")
        html = json.loads(script.removeprefix("storePreview(").removesuffix(");\n"))
        assert BeautifulSoup(html, "html.parser").math.get_text() == tex
    assert front.select_one(".sphinxsidebar math").get_text() == "σ"


@pytest.mark.slow
def test_bad_tex_fails_the_build_and_says_where(build):
    run = build(r"\sigam^2")
    assert run.returncode != 0
    assert "law.md:4" in run.stderr and r"Undefined control sequence \sigam" in run.stderr


@pytest.mark.parametrize("tex", [r"\frac{1", "x^a^b", r"\left( x", r"\begin{aligned} x"])
def test_bad_tex_is_refused(tex):
    with pytest.raises(TeXError):
        typeset(tex, False)


def test_a_displayed_formula_differs_from_an_inline_one():
    displayed = ['display="block"' in typeset("x<y", each) for each in (False, True)]
    assert displayed == [False, True]


def test_the_theme_still_has_the_measuring_that_is_switched_off():
    script = (loading.THEME / loading.THEME_SCRIPT).read_text("utf-8")
    assert len(loading.BOXES_IT_MEASURES.findall(script)) == 1
