"""Give the site its own copy of everything a page needs, so that no request leaves it."""

import re
import shutil
from pathlib import Path
from typing import Any

import pydata_sphinx_theme
from sphinx.application import Sphinx
from sphinx.config import Config

from lectures_py.figures.style import palette_css
from lectures_py.publish.logo import logo_svg
from lectures_py.publish.site._typesetter import FONT_FILES, FONTS
from lectures_py.publish.site.mathematics import formula_css

STATIC = Path(__file__).parent / "static"
THEME = Path(pydata_sphinx_theme.__file__).parent / "theme/pydata_sphinx_theme/static"
THEME_SCRIPT = "scripts/pydata-sphinx-theme.js"
BOXES_IT_MEASURES = re.compile(r'\["pre","\.nboutput[^]]*\]')
# See arriving.js. Going back needs true heights, and so does landing on a target in a browser
# that lets the page move when something above the window grows.
ARRIVING = """document.documentElement.classList.toggle("lp-arriving",
  performance.getEntriesByType("navigation")[0]?.type === "navigate"
  && (!location.hash || CSS.supports("overflow-anchor", "auto")));"""


def add_assets(app: Sphinx, config: Config) -> None:
    """Write the generated files beside the build, and add them and the static ones to the site."""
    generated = Path(app.doctreedir) / "assets"
    generated.mkdir(parents=True, exist_ok=True)
    (generated / "palette.css").write_text(palette_css(), encoding="utf-8")
    (generated / "logo.svg").write_text(logo_svg(), encoding="utf-8")
    # This replaces the theme's 540 kB icon script. Its icon font draws the same icons.
    (generated / "scripts").mkdir(exist_ok=True)
    (generated / "scripts" / "fontawesome.js").write_text("", encoding="utf-8")
    # The theme lays out the whole page to find the boxes that scroll. scrolling.js does not.
    script = BOXES_IT_MEASURES.sub('[":not(*)"]', (THEME / THEME_SCRIPT).read_text("utf-8"))
    (generated / THEME_SCRIPT).write_text(script, encoding="utf-8")
    (generated / "formulas.css").write_text(formula_css(app), encoding="utf-8")
    shutil.copytree(FONT_FILES, generated / FONTS, dirs_exist_ok=True)
    config.html_static_path = [*config.html_static_path, str(STATIC), str(generated)]
    config.html_logo = config.html_favicon = str(generated / "logo.svg")
    for sheet in [
        "palette.css",
        "formulas.css",
        *sorted(path.name for path in STATIC.glob("*.css")),
    ]:
        app.add_css_file(sheet, priority=900)
    app.add_js_file(None, body=ARRIVING)
    for path in sorted(STATIC.glob("*.js")):
        app.add_js_file(path.name, loading_method="defer")


def drop_unused_scripts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Remove Thebe, which Jupyter Book always loads, which calls a CDN and which throws."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes}".lower()
    ]
