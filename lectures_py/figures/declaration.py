"""What an explorer computes and draws. The website and the notebook both build on this."""

from __future__ import annotations

import copy
import itertools
import math
import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Self

import matplotlib
import numpy as np
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from lectures_py.figures._limits import Frame, advice, fitted, is_open, strays, trial_states
from lectures_py.figures._svg import MOVING
from lectures_py.figures._tiles import MAX_PANELS
from lectures_py.figures.marks import HLine, Mark, VLine
from lectures_py.figures.parts import Choice, Panel, Readout, Slider
from lectures_py.figures.stills import StillFigure
from lectures_py.figures.style import RC_PARAMS
from lectures_py.pricing._inputs import Array

MAX_SLIDERS, MAX_CHOICES = 3, 2


@dataclass(frozen=True, repr=False)
class Declaration:
    """An `Explorer` before it meets a front end. Its fields are described there."""

    name: str
    compute: Callable[..., Mapping[str, Any]]
    _: KW_ONLY
    sliders: Sequence[Slider | Choice]
    panels: Sequence[Panel]
    readouts: Sequence[Readout] = ()
    description: str = ""
    _declared: Sequence[Panel] = field(init=False, compare=False)  # before their limits are fitted
    _trial_frames: list[Frame] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[\w-]+", self.name, flags=re.ASCII):
            raise ValueError(f"name must be letters, digits, - and _, got {self.name!r}")
        _check_parts(self)
        states = trial_states(self.sliders) if any(map(is_open, self.panels)) else ()
        frames = [self.evaluate(**state) for state in states]
        vars(self).update(_declared=self.panels, _trial_frames=frames)
        self._fit()

    @property
    def defaults(self) -> dict[str, Any]:
        """Each slider's starting value."""
        return {slider.name: slider.default for slider in self.sliders}

    @property
    def marks(self) -> list[tuple[Panel, Mark]]:
        """Every mark with its panel, in drawing order."""
        return [(panel, mark) for panel in self.panels for mark in panel.marks]

    @property
    def state_count(self) -> int:
        """The number of combinations of slider stops."""
        return math.prod(len(slider.stops) for slider in self.sliders)

    def states(self) -> Iterator[dict[str, Any]]:
        """Every combination of slider stops, with the last slider varying fastest."""
        names = list(self.defaults)
        for values in itertools.product(*(slider.stops for slider in self.sliders)):
            yield dict(zip(names, values, strict=True))

    def evaluate(self, **values: float | str) -> Mapping[str, Any]:
        """The curves and readouts at these slider values; the others stay at their defaults."""
        if unknown := values.keys() - self.defaults.keys():
            known = ", ".join(self.defaults)
            raise ValueError(f"explorer {self.name!r} has no slider {min(unknown)!r}, only {known}")
        for slider in self.sliders:
            if isinstance(slider, Slider) and slider.name in values:
                values[slider.name] = slider.taken(values[slider.name])
        frame = checked_frame(self.name, self.compute(**self.defaults | values))
        wanted = [mark.key for _, mark in self.marks] + [readout.key for readout in self.readouts]
        if missing := [key for key in wanted if key not in frame]:
            raise ValueError(
                f"explorer {self.name!r}: its function returned no {missing[0]!r}, "
                f"only {list(frame)}"
            )
        return frame

    def dragged_by(self, mark: Mark) -> str:
        """The name of the slider that dragging a mark moves, or ""."""
        named_after_one = isinstance(mark, VLine | HLine) and mark.key in self.defaults
        return mark.drag or (mark.key if named_after_one else "")

    def holding(self, *frames: Frame) -> Self:
        """The explorer with its fitted limits widened to hold these frames too."""
        widened = copy.copy(self)
        widened._fit(*frames)
        return widened

    def _fit(self, *frames: Frame) -> None:
        if self._trial_frames:
            panels = [fitted(panel, [*self._trial_frames, *frames]) for panel in self._declared]
            vars(self)["panels"] = panels

    def outlines(self, frame: Frame) -> list[tuple[Array, Array]]:
        """Every mark of an evaluated frame, as fractions of its axes."""
        return [panel.place(mark, frame[mark.key]) for panel, mark in self.marks]

    def outside(self, frame: Frame) -> list[str]:
        """A sentence of advice for each mark of a frame that leaves its axes by mistake."""
        placed = zip(self.marks, self.outlines(frame), strict=True)
        return [
            advice(panel, mark, frame, axis)
            for (panel, mark), outline in placed
            for axis in strays(mark, outline)
        ]

    def figure(self, **values: float | str) -> StillFigure:
        """A still at these slider values, as a matplotlib figure to show, save or print."""
        frame = self.evaluate(**values)
        held = self.holding(frame) if self.outside(frame) else self
        for sentence in held.outside(frame):
            warnings.warn(sentence, stacklevel=2)
        figure = held.draw(held.outlines(frame))
        for patch in figure.findobj(PathPatch):
            patch.set_gid(None)  # nothing moves in a still
        return figure

    def draw(self, outlines: Sequence[tuple[Array, Array]]) -> StillFigure:
        """Draw the axes and legends, and one outline for each mark."""
        numbered = iter(enumerate(outlines))
        with matplotlib.rc_context(RC_PARAMS):
            figure, handles = StillFigure(), []
            count = len(self.panels)  # all must be in view with the sliders
            for panel, ax in zip(self.panels, figure.add_panels(count, count > 2), strict=True):
                if panel.xscale != ax.get_xscale():  # setting it also resets the ticks
                    ax.set_xscale(panel.xscale)
                ax.set_yscale(panel.yscale)
                ax.set(xlabel=panel.xlabel, ylabel=panel.ylabel)
                if panel.decorate:
                    panel.decorate(ax)
                ax.set(xlim=panel.xlim, ylim=panel.ylim)
                moving = [mark.legend_handle() for mark in panel.marks if mark.label]
                handles.append(moving + ax.get_legend_handles_labels()[0])
                for mark in panel.marks:
                    number, outline = next(numbered)
                    patch = mark.patch(_path(*outline))
                    patch.set(transform=ax.transAxes, gid=f"{MOVING}{number}", snap=False)
                    ax.add_artist(patch)
            figure.finish(handles)
        return figure


def checked_frame(name: str, returned: Any) -> Frame:
    """What an explorer's function returned, if it is a dict."""
    if returned is None:
        raise ValueError(
            f"explorer {name!r}: its function returned None. Does it end with `return`?"
        )
    if not hasattr(returned, "keys"):
        raise ValueError(
            f"explorer {name!r}: its function must return a dict, such as {{'value': (x, y)}}, "
            f"and returned a {type(returned).__name__}"
        )
    return returned


def _check_parts(explorer: Declaration) -> None:
    name = explorer.name
    for what, kind in ("sliders", Slider | Choice), ("panels", Panel), ("readouts", Readout):
        parts = getattr(explorer, what)
        if not np.iterable(parts) or not all(isinstance(part, kind) for part in parts):
            raise ValueError(
                f"explorer {name!r}: {what} must be a list, as in [{what[:-1].title()}(...)]"
            )
    sliders = [each.name for each in explorer.sliders if isinstance(each, Slider)]
    choices = len(explorer.sliders) - len(sliders)
    for what, count, fewest, most in (
        ("sliders", len(sliders), 0 if choices else 1, MAX_SLIDERS),
        ("choices", choices, 0, MAX_CHOICES),
        ("panels", len(explorer.panels), 1, MAX_PANELS),
    ):
        if not fewest <= count <= most:
            raise ValueError(f"explorer {name!r} needs {fewest} to {most} {what}, got {count}")
    if len(explorer.defaults) < len(explorer.sliders):
        raise ValueError(f"explorer {name!r} has two sliders with one name")
    for _, mark in explorer.marks:
        if mark.drag and mark.drag not in sliders:
            raise ValueError(f"explorer {name!r} has no slider {mark.drag!r} to drag")
    if not callable(explorer.compute):
        raise ValueError(f"explorer {name!r} needs the function itself, without calling it")


def _path(x: Array, y: Array) -> Path:
    drawn = ~np.isnan(x + y)
    follows = np.r_[False, drawn][:-1]
    codes = np.where(follows, Path.LINETO, Path.MOVETO)[drawn]
    return Path(np.column_stack([x, y])[drawn], codes)
