"""Store each page's readable text by section, for static/search/. Sphinx's search finds only pages.

The text is stored as scripts, since a page opened from disk cannot fetch.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish

from lectures_py.publish.site._typesetter import typeset
from lectures_py.publish.site.tags import Tag

FOLDER = "_static/search"
FORMULA = "\ufffc"  # stands in a passage's text for each of its formulas
# Formulas that a reader may search for are stored as text.
GREEK = ["alpha", "beta", "kappa", "lambda", "mu", "nu", "xi", "rho", "sigma", "tau"]
SYMBOLS = dict(
    zip([*(f"\\{x}" for x in GREEK), "d_1", "d_2"], [*"αβκλμνξρστ", "d₁", "d₂"], strict=True)
)
MATHML = re.compile(r"<math[^>]*>(.*)</math>", re.S)
UNUSED_ATTRIBUTES = re.compile(r' data-[\w-]+="[^"]*"')


def label_passages(app: Sphinx, doctree: nodes.document) -> None:
    """Give each paragraph an anchor, at which a result or a returning reader can open the page."""
    for number, passage in enumerate(_passages(doctree)):
        if isinstance(passage, nodes.paragraph) and not passage["ids"]:
            passage["ids"].append(f"p{number}")


def write_entries(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Write the page's sections, glossary entries and Python names, each with its passages."""
    entries: dict[nodes.Element, dict[str, Any]] = {}
    passages = _passages(doctree)
    for passage in passages:
        if owner := next(filter(_is_entry, _ancestors(passage)), None):
            entry = entries.get(owner) or entries.setdefault(owner, _entry(owner))
            entry["passages"].append(_stored(passage))
            terms = (x for x in passage.findall(nodes.inline) if "std-term" in x["classes"])
            entry["teaches"] += [
                x.parent.get("refuri", "").partition("#")[2]
                for x in terms
                if isinstance(x.parent.parent, nodes.strong)
            ]
    (number, *_) = app.env.toc_secnumbers.get(page, {}).get("") or [0]
    title = f"{number}. " * bool(number) + app.env.titles[page].astext()
    found = {
        "page": page,
        "title": title,
        "isChapter": bool(number),
        "entries": [*entries.values()],
        "numbered": [*_numbered(app, doctree, page, set(passages))],
    }
    _write(app, page, f"searchable.push({json.dumps(found, ensure_ascii=False)});")


def add_results_page(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    """The page of results, with Sphinx's stemmer and its list of words to ignore."""
    ignored = json.dumps(sorted(SearchEnglish.stopwords))
    _write(app, "english", f"const stopWords = {ignored};{SearchEnglish.js_stemmer_code}")
    scripts = [*sorted(app.env.found_docs), "english", "ranking", "results"]
    yield "search", {"search_scripts": scripts}, "results.html"


def _numbered(
    app: Sphinx, doctree: nodes.document, page: str, passages: set[nodes.Element]
) -> Iterator[dict[str, Any]]:
    """Whatever the reader can know by a number, each with the passage that introduces it."""
    sections = app.env.toc_secnumbers.get(page, {})
    numbers = {anchor[1:]: ("section", number) for anchor, number in sections.items()}
    numbers[doctree.next_node(nodes.section)["ids"][0]] = "chapter", sections.get("", ())
    for kind, found in app.env.toc_fignumbers.get(page, {}).items():
        name = "equation" if kind == "displaymath" else kind
        numbers |= {anchor: (name, number) for anchor, number in found.items()}
    before = None
    for node in doctree.findall(nodes.Element):
        before = node if node in passages else before
        for anchor in (each for each in node["ids"] if numbers.get(each, ("", ()))[1]):
            kind, number = numbers[anchor]
            prose = (x for x in node.findall(nodes.TextElement) if not isinstance(x, nodes.title))
            first = next(filter(passages.__contains__, prose), before)
            names = [f"{kind.capitalize()} {'.'.join(map(str, number))}"]
            names += [node[0].astext()] if kind in ("chapter", "section") else []
            yield {"names": names, "anchors": [anchor], "passage": _stored(first or node[0])}


def _stored(passage: nodes.Element) -> list[str]:
    anchor = next(x["ids"][0] for x in (passage, *_ancestors(passage)) if x["ids"])
    formulas = [_mathml(x.astext()) for x in passage.findall(nodes.math) if _text(x) == FORMULA]
    return [anchor, " ".join(_text(passage).split()), *formulas]


def _passages(doctree: nodes.document) -> list[nodes.Element]:
    def is_unread(node: nodes.Element) -> bool:  # it would give an answer away, or is no prose
        classes = {"solution", "toctree-wrapper"} & set(node["classes"])
        return bool(classes) or isinstance(node, Tag | nodes.citation)

    return [
        node
        for node in doctree.findall(nodes.Element)
        if isinstance(node, nodes.paragraph | nodes.caption | nodes.title)
        and not (isinstance(node, nodes.title) and isinstance(node.parent, nodes.section))
        and not any(map(is_unread, _ancestors(node)))
    ]


def _ancestors(node: nodes.Element) -> Iterator[nodes.Element]:
    while node := node.parent:
        yield node


def _is_entry(node: Any) -> bool:
    if isinstance(node, nodes.section):  # the body of a theorem is one too, with no title
        return isinstance(node[0], nodes.title)
    return node.tagname in ("definition_list_item", "desc") and bool(node[0]["ids"])


def _entry(owner: Any) -> dict[str, Any]:
    if isinstance(owner, nodes.section):
        kind, anchors, names = "section", owner["ids"][:1], [owner[0].astext()]
    elif owner.tagname == "desc":
        kind, anchors, names = "python", owner[0]["ids"], [owner[0]["fullname"]]
    else:
        terms = list(owner.findall(nodes.term))
        kind, anchors = "term", [term["ids"][0] for term in terms]
        names = [term.astext() for term in terms]
    return {"kind": kind, "anchors": anchors, "names": names, "teaches": [], "passages": []}


def _text(node: nodes.Node) -> str:
    if isinstance(node, nodes.math):
        return SYMBOLS.get(node.astext(), FORMULA)
    return node.astext() if isinstance(node, nodes.Text) else "".join(map(_text, node.children))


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
