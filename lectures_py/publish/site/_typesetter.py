"""Run MathJax inside Python, and keep what it makes for the next build."""

import hashlib
import json
import os
from collections.abc import Callable
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from quickjs import Context

DISTRIBUTION = distribution("sphinx-mathjax-offline")
MATHJAX = Path(str(DISTRIBUTION.locate_file("sphinx-mathjax-offline/static/mathjax")))
FONT_FILES = MATHJAX / "output/chtml/fonts/woff-v2"
FONTS = "mathjax"  # their folder in the site, beside the style sheet
SETUP = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


class TeXError(ValueError):
    """A formula is not valid TeX. The message is MathJax's."""


def typeset(tex: str, display: bool, store: Path) -> str:
    """Return a formula as HTML, with MathML inside it for screen readers."""

    def make() -> str:
        result = _call("typeset", tex, display)
        if "error" in result:
            raise TeXError(result["error"])
        return result["html"]

    return _stored(store, f"{display} {tex}", make)


def style_sheet(store: Path) -> str:
    """Return the CSS for every formula that `typeset` can make."""
    return _stored(store, "style sheet", lambda: _call("styleSheet"))


def _call(function: str, *arguments: Any) -> Any:
    return json.loads(_mathjax().eval(f"JSON.stringify({function}(...{json.dumps(arguments)}))"))


@cache
def _mathjax() -> Context:
    def read(path: str) -> str:
        return (MATHJAX / path).read_text(encoding="utf-8")

    engine = Context()
    engine.add_callable("readFile", read)
    engine.set("FONTS", FONTS)
    engine.eval(SETUP)
    engine.eval(read("startup.js"))
    while engine.execute_pending_job():  # MathJax starts by a chain of promises
        pass
    return engine


def _stored(store: Path, name: str, make: Callable[[], str]) -> str:
    path = store / hashlib.sha256(f"{_edition()}{name}".encode()).hexdigest()[:24]
    if not path.exists():
        store.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")  # pages are written side by side
        draft.write_text(make(), encoding="utf-8")
        draft.replace(path)
    return path.read_text(encoding="utf-8")


@cache
def _edition() -> str:
    return f"{DISTRIBUTION.version}{FONTS}{SETUP}"
