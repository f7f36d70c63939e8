import json

import nbformat
import pytest
from book_paths import CHAPTERS, NOTEBOOKS, PAGES
from bs4 import BeautifulSoup
from nbconvert import SlidesExporter

from lectures_py.publish.myst import parse_blocks
from lectures_py.publish.notebooks.editions import for_students
from lectures_py.publish.notebooks.numbering import number_targets
from lectures_py.publish.notebooks.slideshow import with_slide_types

LEAD = "A paragraph that is long enough to stand by itself says that"
STORED = {name: nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4) for name in CHAPTERS}


def deck(*paragraphs):
    slides = []
    for block, slide_type in with_slide_types(parse_blocks("\n\n".join(paragraphs))):
        if slide_type == "slide":
            slides.append([])
        if slide_type in ("slide", "-"):
            slides[-1] += block.text.strip().split("\n\n") if block.text else [block.kind]
    return slides


def test_the_opening_stops_at_its_question_or_else_before_the_plan():
    assert deck("# T", "Story.", "How much?", "Ten.", "Plan.") == [["# T", "Story.", "How much?"]]
    assert deck("# T", "Story.", "Ten.", "Plan.") == [["# T", "Story.", "Ten."]]


@pytest.mark.parametrize(
    "sentence",
    [
        [LEAD, "$$ a $$ (eq)"],
        [LEAD, "$$ a, $$ (eq)", "where $a$ is small."],
        [LEAD, "$$ a. $$ (eq)", "Here $a$ is small."],
        [LEAD, "$$ a, $$", "and so, after a good deal more of the same algebra,", "$$ b $$ (eq)"],
        [LEAD, "$$ a. $$ (eq)", "Differentiate twice:", "$$ b $$ (eq-2)"],
        [LEAD, "$$ a, $$ (eq)", "where $a$ is one of these.", "- One\n- Two"],
        [LEAD, "$$ a, $$ (eq)", "in which", "$$ b. $$"],
    ],
)
def test_an_equation_brings_its_whole_sentence_and_no_more(sentence):
    slides = deck("# T", "## S", "Before.", *sentence, "Here are some numbers.")
    assert slides[1:] == [["## S", *sentence]]


def test_a_long_chain_of_equations_is_split():
    chain = [each for n in range(5) for each in ("Then", f"$$ a $$ (eq-{n})")]
    assert deck("# T", "## S", *chain)[1:] == [["## S", *chain[:6]], chain[6:]]


def test_boxes_stand_alone_and_nothing_follows_the_summary():
    boxes = [
        ":::{prediction}\nUp?\n:::",
        ":::{dropdown} Proof\nSo.\n:::",
        ":::{prf:lemma}\nSo.\n:::",
    ]
    ending = ["## Summary", "- All.", "## Exercises", LEAD, "$$ a $$ (eq)"]
    slides = deck("# T", "## Empty", "Prose.", "## S", *boxes, "It is up.", *ending)
    assert slides[1:] == [["## S", "prediction"], ["prf:lemma"], ["## Summary", "- All."]]


@pytest.mark.parametrize("name", CHAPTERS)
def test_both_editions_show_every_numbered_result_and_no_exercise(name):
    solved = json.loads(json.dumps(STORED[name]))
    targets = number_targets([PAGES[name]])
    for notebook in solved, for_students({name: solved})[name]:
        cells = notebook["cells"]
        shown = [x for x in cells if x["metadata"]["slideshow"]["slide_type"] in ("slide", "-")]
        assert not any({"tags", "exercise"} & cell["metadata"].keys() for cell in shown)
        before_exercises = {
            cell["id"] for cell in cells[: ["exercise" in x["metadata"] for x in cells].index(True)]
        }
        results = {
            x.anchor for x in targets.values() if x.kind in ("Equation", "Figure", "Theorem")
        }
        assert set() < results & before_exercises <= {cell["id"] for cell in shown}


def test_nbconvert_makes_a_deck():
    html, _ = SlidesExporter().from_notebook_node(nbformat.from_dict(STORED["method-of-images"]))
    page = BeautifulSoup(html, "html.parser")
    assert page.select("aside.notes")
    for notes in page.select("aside.notes"):
        notes.decompose()
    slides = [" ".join(slide.text.split()) for slide in page.select(".slides > section")]
    assert len(slides) > 15 and slides[0].startswith("11. ") and slides[-1].startswith("Summary")
    assert not any("Solution to" in slide or "HELPER_ADDRESS" in slide for slide in slides)
