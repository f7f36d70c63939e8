"""An explorer: declared once, shown on the website, in a notebook and in print."""

import sys
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

from lectures_py.figures._source import script, without_edit
from lectures_py.figures.declaration import Declaration
from lectures_py.figures.stills import building_site
from lectures_py.figures.web import web_html
from lectures_py.figures.widget import live_widget, show_live


class Explorer(Declaration):
    """A figure that sliders move.

    Parameters
    ----------
    name : str
        Letters, digits, hyphens and underscores.
    compute : callable
        A pure function that takes each slider by name and returns a dict, with an entry for every
        mark and readout.
    sliders : list of Slider and Choice
        Up to three sliders and two choices. The first slider is the main one.
    panels : list of Panel
        One to four.
    readouts : list of Readout
    description : str
        What the figure shows, for a reader who cannot see it.
    """

    _origin: Any = None  # the book's function that built it, and the keywords given

    @property
    def source(self) -> str:
        """The whole code of one of the book's explorers, which runs as pasted. Print it to read."""
        if not self._origin:
            raise AttributeError(
                f"only the book's explorers have a source: {self.name!r} is your own"
            )
        return script(*self._origin)

    def edit(self) -> None:
        """Put `source` in this cell, in place of the line that asks for it, for you to change.

        The line stays as a comment. On Colab, and outside a notebook, this prints the source.
        """
        shell: Any = get_ipython()
        can_edit = shell and "google.colab" not in sys.modules
        cell = shell.history_manager.input_hist_raw[-1] if can_edit else ""
        if not (rest := without_edit(cell)):
            return print(self.source)
        shell.set_next_input(text := f"{rest}\n{self.source}".rstrip(), replace=True)
        # The kernel in the browser does not pass that on. A second request replaces the first.
        shell.payload_manager.write_payload(
            {"source": "set_next_input", "text": text, "replace": True}
        )

    def widget(self) -> Any:
        """The ipywidgets widget that a notebook shows; its sliders call the function live."""
        return live_widget(self)

    def _ipython_display_(self) -> None:
        if building_site():
            display({"text/html": web_html(self), "text/plain": repr(self)}, raw=True)
        else:
            show_live(self)

    def __repr__(self) -> str:
        return f"<Explorer {self.name}: run this cell to move {', '.join(self.defaults)}>"
