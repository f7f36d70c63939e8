"""Finish the text of a page."""

import re
from typing import Any

from sphinx.application import Sphinx

FORMULA_AND_STOP = re.compile(r'<span class="math [^"]*">(?:[^<]++|<(?!/span>))*+</span>[.,;:?)]+')


def keep_punctuation(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Stop a line from breaking between a formula and the full stop or comma after it."""
    if "body" in context:
        context["body"] = FORMULA_AND_STOP.sub(
            r'<span class="lp-unbroken">\g<0></span>', context["body"]
        )


def mend_citation_roles(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Make the bibliography's entries items of its list, so that a screen reader counts them."""
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')
