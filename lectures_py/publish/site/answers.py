"""End each exercise with a box that checks its answer, or with a link to its notebook."""

import json
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from html import escape
from pathlib import PurePosixPath
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx_exercise.nodes import is_exercise_node

from lectures_py.exercises._rubric import rubric
from lectures_py.exercises.questions import Function, Number, question_of
from lectures_py.publish.browser.lite import lite_address
from lectures_py.publish.notebooks.plain_markdown import FRAGMENT
from lectures_py.publish.site.downloads import SETTING

LABEL = re.compile(r"^:label: +(\S+)", re.MULTILINE)
FORMS = "lectures_py_forms"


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


def start_forms(app: Sphinx, page: str, source: list[str]) -> None:
    """Work out this page's answers while its kernel runs, since a few are simulations."""
    asked = {label: question_of(label) for label in LABEL.findall(source[0])}
    worker = ThreadPoolExecutor(max_workers=1)
    app.env.temp_data[FORMS] = {
        label: worker.submit(answer_form, question)
        for label, question in asked.items()
        if isinstance(question, Number)
    }
    worker.shutdown(wait=False)


def add_forms(app: Sphinx, doctree: nodes.document) -> None:
    """Give each exercise with a numeric answer its box."""
    for exercise in _exercises(doctree, Number):
        _append(exercise, app.env.temp_data[FORMS][exercise["label"]].result())


def add_notebook_links(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Link each coding exercise to its cell. A notebook's number can change with no page read."""
    notebook = app.config[SETTING]["numbered"].get(f"{PurePosixPath(page).name}.ipynb")
    if not notebook:
        return
    for exercise in _exercises(doctree, Function):
        address = f"{'../' * page.count('/')}{lite_address(notebook)}"
        address += f"&at={FRAGMENT}{exercise['label']}"
        link = f'<a href="{escape(address)}">Write and check this function in the notebook</a>'
        _append(exercise, f'<p class="lp-answer-link">{link}.</p>')


def _exercises(doctree: nodes.document, kind: type) -> Iterator[nodes.Element]:
    for node in list(doctree.findall(nodes.Element)):
        if is_exercise_node(node) and isinstance(question_of(node["label"]), kind):
            yield node


def _append(exercise: nodes.Element, html: str) -> None:
    exercise.append(nodes.raw("", html, format="html"))


def setup(app: Sphinx) -> dict[str, Any]:
    """Connect these steps to the build."""
    app.connect("source-read", start_forms)
    app.connect("doctree-read", add_forms)
    app.connect("doctree-resolved", add_notebook_links)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
