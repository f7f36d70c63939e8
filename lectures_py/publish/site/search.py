"""Store each page's readable text by section, for static/search/. Sphinx's search finds only pages.

The text is stored as scripts, since a page opened from disk cannot fetch.
"""

import json
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish
from sphinx_exercise.nodes import is_exercise_node

from lectures_py.publish.site._typesetter import typeset
from lectures_py.publish.site.tags import Tag

FOLDER = "_static/search"
FORMULA = "\ufffc"  # stands in a passage's text for each of its formulas
# Formulas that a reader may search for are stored as text.
GREEK = ["alpha", "beta", "kappa", "lambda", "mu", "nu", "xi", "rho", "sigma", "tau"]
SYMBOLS = {f"\\{name}": letter for name, letter in zip(GREEK, "αβκλμνξρστ", strict=True)}
SYMBOLS |= {r"2\alpha": "2α", "d_1": "d₁", "d_2": "d₂", "N(d_1)": "N(d₁)", "N(d_2)": "N(d₂)"}
MATHML = re.compile(r"<math[^>]*>(.*)</math>", re.S)
FUNCTION = re.compile(r"^def ([a-z]\w*_\w+)", re.M)  # a plain word is left to the prose
UNUSED_ATTRIBUTES = re.compile(r' data-[\w-]+="[^"]*"')
Leads = dict[nodes.Element, nodes.Element | None]


def label_passages(app: Sphinx, doctree: nodes.document) -> None:
    """Give each passage an anchor, at which a result or a returning reader can open the page."""
    for number, passage in enumerate(_passages(doctree)):
        if not isinstance(passage, nodes.title) and not passage["ids"]:
            passage["ids"].append(f"p{number}")


def write_entries(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Write the page's sections, glossary entries and Python names, each with its passages."""
    entries: dict[nodes.Element, dict[str, Any]] = {}
    passages, numbers = _passages(doctree), _numbers(app, doctree, page)
    for passage in passages:
        if owner := next(filter(_is_entry, _ancestors(passage)), None):
            entry = entries.get(owner) or entries.setdefault(owner, _entry(owner, numbers))
            entry["passages"].append(_stored(passage))
    (number, *_) = app.env.toc_secnumbers.get(page, {}).get("") or [0]
    title = f"{number}. " * bool(number) + app.env.titles[page].astext()
    leads = _leads(doctree, set(passages))
    found = {
        "page": page,
        "title": title,
        "isChapter": bool(number),
        "entries": [*entries.values(), *_functions(leads)],
        "numbered": [*_numbered(leads, numbers)],
    }
    _write(app, page, f"searchable.push({json.dumps(found, ensure_ascii=False)});")


def add_results_page(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    """The page of results, with Sphinx's stemmer and its list of words to ignore."""
    ignored = json.dumps(sorted(SearchEnglish.stopwords))
    _write(app, "english", f"const stopWords = {ignored};{SearchEnglish.js_stemmer_code}")
    scripts = [*sorted(app.env.found_docs), "english", "ranking", "results"]
    yield "search", {"search_scripts": scripts}, "results.html"


def _numbers(app: Sphinx, doctree: nodes.document, page: str) -> dict[str, str]:
    """What the book calls each numbered anchor, such as "Exercise 3.1"."""
    sections = app.env.toc_secnumbers.get(page, {})
    kinds = {
        "section": {anchor[1:]: number for anchor, number in sections.items()},
        "chapter": {next(doctree.findall(nodes.section))["ids"][0]: sections.get("", ())},
        **app.env.toc_fignumbers.get(page, {}),
    }
    return {
        anchor: f"{kind.replace('displaymath', 'equation').title()} {'.'.join(map(str, number))}"
        for kind, found in kinds.items()
        for anchor, number in found.items()
        if number
    }


def _leads(doctree: nodes.document, passages: set[nodes.Element]) -> Leads:
    """Each element, with the last passage that has begun. A passage leads to itself."""
    leads, before = {}, None
    for node in doctree.findall(nodes.Element):
        leads[node] = before = node if node in passages else before
    return leads


def _numbered(leads: Leads, numbers: dict[str, str]) -> Iterator[dict[str, Any]]:
    """Each numbered thing, with its first passage or else the one that leads to it."""
    for node, before in leads.items():
        for anchor in filter(numbers.__contains__, node["ids"]):
            prose = (x for x in node.findall(nodes.TextElement) if not isinstance(x, nodes.title))
            first = next((x for x in prose if leads[x] is x), before)
            names = [numbers[anchor], *([_title(node)] if _is_entry(node) else [])]
            yield {"names": names, "anchors": [anchor], "passage": _stored(first or node)}


def _functions(leads: Leads) -> Iterator[dict[str, Any]]:
    """Each function that the page defines, with the passage that leads to it."""
    for node, before in leads.items():
        if before and isinstance(node, nodes.literal_block) and _is_read(node):
            for name in FUNCTION.findall(node.astext()):
                lead = _stored(before)
                anchors = [lead["anchor"]]
                yield {"kind": "python", "anchors": anchors, "names": [name], "passages": [lead]}


def _stored(passage: nodes.Element) -> dict[str, Any]:
    """A passage `defines` the words that it has in bold."""
    parts = [passage]
    if isinstance(passage, nodes.title):  # of a theorem or a fold, and no excerpt by itself
        parts += islice(passage.parent.findall(nodes.paragraph), 1)
    texts = [_text(part) for part in parts]
    maths = (x for part in parts for x in part.findall(nodes.math))
    formulas = (x.astext() for x in maths if _text(x) == FORMULA)
    return {
        "anchor": next(x["ids"][0] for x in (passage, *_ancestors(passage)) if x["ids"]),
        "text": " ".join(" · ".join(texts).split()),
        "formulas": [*map(_mathml, formulas)],
        "defines": [" ".join(_text(each).split()) for each in passage.findall(nodes.strong)],
    }


def _is_read(node: nodes.Element) -> bool:
    """False within what would give an answer away, or is no prose."""
    return not any(
        {"solution", "toctree-wrapper", "plan"} & set(each["classes"])
        or isinstance(each, Tag | nodes.citation)
        for each in _ancestors(node)
    )


def _passages(doctree: nodes.document) -> list[nodes.Element]:
    return [
        node
        for node in doctree.findall(nodes.Element)
        if isinstance(node, nodes.paragraph | nodes.caption | nodes.title | nodes.row)
        and not isinstance(node.parent, nodes.entry)  # a cell is read with its row
        and not (isinstance(node, nodes.title) and _is_entry(node.parent))
        and _is_read(node)
    ]


def _ancestors(node: nodes.Element) -> Iterator[nodes.Element]:
    while node := node.parent:
        yield node


def _is_entry(node: Any) -> bool:
    if isinstance(node, nodes.section):  # the body of a theorem is one too, with no title
        return isinstance(node[0], nodes.title)
    has_anchor = node.tagname in ("definition_list_item", "desc") and bool(node[0]["ids"])
    return has_anchor or is_exercise_node(node)


def _title(owner: Any) -> str:
    return owner[0].astext().strip().removeprefix("(").removesuffix(")" * is_exercise_node(owner))


def _entry(owner: Any, numbers: dict[str, str]) -> dict[str, Any]:
    if isinstance(owner, nodes.section):
        kind, anchors, names = "section", owner["ids"][:1], [_title(owner)]
    elif is_exercise_node(owner):
        kind, anchors = "section", owner["ids"][:1]
        names = [numbers[anchors[0]], _title(owner)]
    elif owner.tagname == "desc":
        kind, anchors, names = "python", owner[0]["ids"], [owner[0]["fullname"]]
    else:
        terms = list(owner.findall(nodes.term))
        kind, anchors = "term", [term["ids"][0] for term in terms]
        names = [term.astext() for term in terms]
    return {"kind": kind, "anchors": anchors, "names": names, "passages": []}


def _text(node: nodes.Node) -> str:
    if isinstance(node, nodes.math):
        return SYMBOLS.get(node.astext(), FORMULA)
    between = " · " if isinstance(node, nodes.row) else ""
    return (
        node.astext() if isinstance(node, nodes.Text) else between.join(map(_text, node.children))
    )


def _mathml(tex: str) -> str:
    try:
        return UNUSED_ATTRIBUTES.sub("", MATHML.findall(typeset(tex, False))[0])
    except ValueError:  # writing the page reports it, with its line
        return ""


def _write(app: Sphinx, name: str, script: str) -> None:
    path = Path(app.outdir, FOLDER, f"{name}.js")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"{script}\n", encoding="utf-8")


def setup(app: Sphinx) -> None:
    """Connect these steps to the build."""
    app.connect("builder-inited", lambda app: setattr(app.builder, "search", False))
    app.connect("doctree-read", label_passages)
    app.connect("doctree-resolved", write_entries)
    app.connect("html-collect-pages", add_results_page)
