"""Fail a build that warns, and every later one until the cause is mended."""

import logging
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.logging import is_suppressed_warning


class Strictness(logging.Handler):
    """Listens to Sphinx's log, and keeps a list of the pages read since the last good build."""

    def __init__(self, app: Sphinx) -> None:
        super().__init__(logging.WARNING)
        self.app, self.warned = app, False
        self.unproven = Path(app.doctreedir, "unproven-pages.txt")

    def emit(self, record: logging.LogRecord) -> None:
        """Note a warning that Sphinx shows."""
        kind, subkind = getattr(record, "type", ""), getattr(record, "subtype", "")
        self.warned |= not is_suppressed_warning(kind, subkind, self.app.config.suppress_warnings)

    def pages_to_read_again(self, app: Sphinx, *changes: Any) -> list[str]:
        """Sphinx would count a faulty page as read, and stay silent the next time."""
        return self.unproven.read_text("utf-8").splitlines() if self.unproven.exists() else []

    def note_pages(self, app: Sphinx, env: Any, pages: list[str]) -> None:
        """Write the list before any page can fail."""
        self.unproven.write_text("\n".join(pages), "utf-8")

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        """Give the verdict."""
        if error or self.warned:
            app.statuscode = 1
        else:
            self.unproven.unlink(missing_ok=True)


def setup(app: Sphinx) -> None:
    """Connect these steps to the build."""
    strictness = Strictness(app)
    logging.getLogger("sphinx").addHandler(strictness)
    app.connect("env-get-outdated", strictness.pages_to_read_again)
    app.connect("env-before-read-docs", strictness.note_pages)
    app.connect("build-finished", strictness.finish, priority=1000)
