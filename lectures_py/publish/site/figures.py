"""Finish the figures that cells produced: alternative text, and data in its own file."""

import ast
import contextlib
import hashlib
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from lectures_py.figures.web import DATA_CLOSES, DATA_OPENS

LOGGER = logging.getLogger(__name__)
NO_DESCRIPTION = 'role="img" aria-label=""'


def finish_figures(app: Sphinx, doctree: nodes.document) -> None:
    """Unbox each figure, describe it, and warn of one that has no caption or alternative text."""
    for cell in list(doctree.findall(nodes.container)):
        if cell.get("nb_element") != "cell_code":
            continue
        options = cell["cell_metadata"].get("mystnb", {})
        for raw in list(cell.findall(nodes.raw)):
            html = raw.astext()
            if 'class="lp-panels"' not in html:
                continue
            if "caption" not in options.get("figure", {}):
                LOGGER.warning("this figure needs mystnb.figure.caption", location=cell)
            alt = options.get("image", {}).get("alt", "")
            if NO_DESCRIPTION in html and not alt:
                LOGGER.warning("this figure needs mystnb.image.alt", location=cell)
            html = html.replace(NO_DESCRIPTION, f'role="img" aria-label="{escape(alt)}"')
            raw["classes"] = ["lp-figure"]
            raw[:] = [nodes.Text(html)]
            if "<figure data-explorer=" in html:
                _hide_bare_call(cell)


def _hide_bare_call(cell: nodes.container) -> None:
    """Drop code that only calls one of the book's explorers, since it tells a reader nothing."""
    source = cell.children[0]
    if not isinstance(source, nodes.container) or source.get("nb_element") != "cell_code_source":
        return
    with contextlib.suppress(SyntaxError):  # more than one expression, or IPython's own syntax
        match ast.parse(source.astext().strip(), mode="eval").body:
            case ast.Call(func=ast.Attribute(value=ast.Name(id="explorers"))):
                cell.remove(source)


def move_data_to_files(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Load each explorer's data by a script element, which works on a page opened from disk."""
    body = context.get("body", "")
    while DATA_OPENS in body:
        before, _, rest = body.partition(DATA_OPENS)
        data, _, after = rest.partition(DATA_CLOSES)
        key = hashlib.sha256(data.encode()).hexdigest()[:12]
        above, opening, figure = before.rpartition('<figure data-explorer="')
        name = figure.partition('"')[0]
        address = f"_static/explorers/{name}-{key}.js"
        path = Path(app.outdir, address)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f'startExplorer("{key}",{data});\n', encoding="utf-8")
        script = f'<script defer src="{context["pathto"](address, True)}"></script>'
        figure = figure.replace('"', f'" data-states="{key}"', 1)
        body = context["body"] = above + opening + figure + script + after
