"""Typeset every formula during the build, so that a page needs no typesetter."""

from base64 import b64encode

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging
from sphinx.util.math import get_node_equation_number
from sphinx.writers.html5 import HTML5Translator

from lectures_py.publish.site._typesetter import FONT_FILES, FONTS, TeXError, style_sheet, typeset

LOGGER = logging.getLogger(__name__)
CLASSES = "math notranslate nohighlight"
METRICS_FONT = "MathJax_Zero.woff"  # 1 kB, and the lines of a page move if it comes late
LOAD_METRICS = 'document.fonts.load("1em MJXZERO");'  # or it would wait for the first formula


def formula_css() -> str:
    """The style sheet that every formula needs, with the font of line heights inside it."""
    font = b64encode((FONT_FILES / METRICS_FONT).read_bytes()).decode()
    return style_sheet().replace(f"{FONTS}/{METRICS_FONT}", f"data:font/woff;base64,{font}")


def write_inline(writer: HTML5Translator, node: nodes.math) -> None:
    """Write a formula that is part of a line."""
    formula = _formula(writer, node, node.astext())
    writer.body.append(f"{writer.starttag(node, 'span', '', CLASS=CLASSES)}{formula}</span>")
    raise nodes.SkipNode


def write_display(writer: HTML5Translator, node: nodes.math_block) -> None:
    """Write a displayed formula, and its number if it has one."""
    tex = node.astext()
    if not node.get("nowrap"):
        # As in Sphinx, a blank line or a \\ starts a new row.
        rows = r"\\".join(row for row in tex.split("\n\n") if row.strip())
        tex = rf"\begin{{split}}{rows}\end{{split}}" if r"\\" in rows else rows
    writer.body.append(writer.starttag(node, "div", CLASS=CLASSES))
    if node.get("number"):
        writer.body.append(f'<span class="eqno">({get_node_equation_number(writer, node)})</span>')
    writer.body.append(f"{_formula(writer, node, tex)}</div>\n")
    raise nodes.SkipNode


def _formula(writer: HTML5Translator, node: nodes.Element, tex: str) -> str:
    try:
        return typeset(tex, isinstance(node, nodes.math_block))
    except TeXError as error:
        LOGGER.warning("%s, in the formula %s", error, node.astext().strip(), location=node)
        return writer.encode(tex)


def _choose_renderer(app: Sphinx, config: Config) -> None:
    config.html_math_renderer = __name__


def setup(app: Sphinx) -> None:
    """Connect these steps to the build."""
    app.add_html_math_renderer(__name__, (write_inline, None), (write_display, None))
    app.add_js_file(None, body=LOAD_METRICS)
    app.connect("config-inited", _choose_renderer)
