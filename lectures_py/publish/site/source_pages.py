"""Mend the pages of source code that the package reference links to."""

import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

STYLE = Path(__file__).with_suffix(".css")
BACK_LINK = re.compile(r'(id="([\w.]+)">\s*<a class="viewcode-back" href="[^"#]*#)[^"]*')


def finish_source_page(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Style the page, and mend its [docs] links: Sphinx assumes one import path a module."""
    if not page.startswith("_modules/"):
        return
    anchors = {entry[0]: entry[4] for entry in app.env.get_domain("py").get_objects()}

    def to_entry(link: re.Match[str]) -> str:
        return link[1] + next(anchors[name] for name in anchors if name.endswith(f".{link[2]}"))

    style = f"<style>{STYLE.read_text(encoding='utf-8')}</style>"
    context["body"] = style + BACK_LINK.sub(to_entry, context["body"])
