"""Run MathJax inside Python."""

import atexit
import json
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from py_mini_racer import MiniRacer

DISTRIBUTION = distribution("sphinx-mathjax-offline")
MATHJAX = Path(str(DISTRIBUTION.locate_file("sphinx-mathjax-offline/static/mathjax")))
FONT_FILES = MATHJAX / "output/chtml/fonts/woff-v2"
FONTS = "mathjax"  # their folder in the site, beside the style sheet
COMPONENTS = (
    "core.js",
    "adaptors/liteDOM.js",
    "input/tex-full.js",
    "output/chtml.js",
    "output/chtml/fonts/tex.js",
    "a11y/assistive-mml.js",
)


class TeXError(ValueError):
    """A formula is not valid TeX. The message is MathJax's."""


@cache
def typeset(tex: str, display: bool) -> str:
    """Return a formula as HTML, with MathML inside it for screen readers."""
    result = _mathjax().call("typeset", tex, display)
    if "error" in result:
        raise TeXError(result["error"])
    return result["html"]


def style_sheet() -> str:
    """Return the CSS for every formula that `typeset` can make."""
    return _mathjax().call("styleSheet")


@cache
def _mathjax() -> MiniRacer:
    sources = {f"./{name}": (MATHJAX / name).read_text(encoding="utf-8") for name in COMPONENTS}
    engine = MiniRacer()
    atexit.register(engine.close)
    engine.eval(f"var FONTS = {json.dumps(FONTS)}, SOURCES = {json.dumps(sources)};")
    for script in Path(__file__).with_suffix(".js"), MATHJAX / "startup.js":
        engine.eval(script.read_text(encoding="utf-8"))
    return engine
