import re
from html import unescape

import nbformat
import pytest
from book_paths import CHAPTERS, NOTEBOOKS, PAGES, ROOT

from lectures_py.publish.citations import citation, read_works
from lectures_py.publish.myst import find_spans

WORKS = read_works(ROOT)


def citations(name):
    blocks = (inner for outer in PAGES[name].blocks for inner in outer.walk())
    tokens = (
        span.token for each in blocks if each.kind == "text" for span in find_spans(each.text)
    )
    return [
        (t.content, t.meta["name"]) for t in tokens if t.meta.get("name", "").startswith("cite")
    ]


def test_a_citation_names_every_author():
    assert citation(WORKS["broadie1997"], False) == "Broadie, Glasserman and Kou (1997)"
    assert citation(WORKS["horfelt2003"], True) == "(Hörfelt, 2003)"


def test_every_work_has_a_year_and_is_cited():
    assert [key for key, work in WORKS.items() if not work.fields.get("year", "").isdigit()] == []
    assert {key for name in PAGES for key, _ in citations(name)} == WORKS.keys()


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_ends_with_further_reading_and_its_notebook_lists_the_works(name):
    assert [each.argument for each in PAGES[name].blocks if each.kind == "heading"][-1] == (
        "Further reading"
    )
    listed = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4).cells[-1].source
    assert listed.count("\n- ") == len({key for key, _ in citations(name)}) > 0


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_website_words_a_citation_as_the_notebook_does_and_links_it(name, site):
    html, listed = ((site / f"book/{x}.html").read_text("utf-8") for x in (name, "bibliography"))
    text = " ".join(unescape(re.sub("<[^>]*>", "", html)).split())
    for key, role in citations(name):
        assert citation(WORKS[key], role == "cite:p") in text
        assert f'href="bibliography.html#cite-{key}"' in html and f'"cite-{key}"' in listed
