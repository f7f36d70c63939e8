"""End each exercise with a box that checks its answer, or with a link to its notebook."""

import json
from collections.abc import Iterator
from html import escape
from pathlib import PurePosixPath
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx_exercise.nodes import is_exercise_node

from lectures_py.exercises._rubric import rubric
from lectures_py.exercises.questions import RIGHT, Function, Number, question_of
from lectures_py.publish.browser.lite import lite_address
from lectures_py.publish.notebooks.plain_markdown import FRAGMENT
from lectures_py.publish.site.downloads import SETTING


def answer_form(question: Number) -> str:
    """The HTML of a question's box, which holds all that answers.js needs to judge it."""
    data = json.dumps(rubric(question), allow_nan=False, separators=(",", ":"))
    data = escape(data, quote=False).replace("'", "&#39;")
    # This method sends nothing, so Enter cannot reload a page whose script is still on its way.
    return (
        f'<form class="lp-answer" method="dialog" data-question="{escape(question.label)}" '
        f"data-rubric='{data}'>"
        f"<label><span>Give {escape(question.asks)}.</span>"
        '<input type="text" autocomplete="off" autocapitalize="off" spellcheck="false"></label>'
        '<button type="submit">Check</button><p role="status"></p></form>'
    )


def add_forms(app: Sphinx, doctree: nodes.document) -> None:
    """Give each exercise with a numeric answer its box."""
    for exercise, question in _exercises(doctree, Number):
        _append(exercise, answer_form(question))


def add_notebook_links(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Link each coding exercise to its cell. A notebook's number can change with no page read."""
    notebook = app.config[SETTING]["numbered"].get(f"{PurePosixPath(page).name}.ipynb")
    if not notebook:
        return
    for exercise, _ in _exercises(doctree, Function):
        address = f"{'../' * page.count('/')}{lite_address(notebook)}"
        address += f"&at={FRAGMENT}{exercise['label']}"
        link = f'<a href="{escape(address)}">Write and check this function in the notebook</a>'
        _append(exercise, f'<p class="lp-answer-link">{link}.</p>')


def drop_solutions_verdicts(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """A solution checks itself, but a reader takes its "Right." for a verdict on their answer."""
    for output in list(doctree.findall(nodes.literal_block)):
        lines = output.astext().splitlines()
        if "stream" in output["classes"] and RIGHT in lines:
            output.rawsource = "\n".join(line for line in lines if line != RIGHT)
            output[:] = [nodes.Text(output.rawsource)]
            if not output.rawsource:
                empty = output.parent if len(output.parent) == 1 else output
                empty.parent.remove(empty)


def _exercises(doctree: nodes.document, kind: type) -> Iterator[tuple[nodes.Element, Any]]:
    for node in list(doctree.findall(nodes.Element)):
        if is_exercise_node(node) and isinstance(question := question_of(node["label"]), kind):
            yield node, question


def _append(exercise: nodes.Element, html: str) -> None:
    exercise.append(nodes.raw("", html, format="html"))


def setup(app: Sphinx) -> None:
    """Connect these steps to the build."""
    app.connect("doctree-read", add_forms)
    app.connect("doctree-resolved", add_notebook_links)
    app.connect("doctree-resolved", drop_solutions_verdicts)
