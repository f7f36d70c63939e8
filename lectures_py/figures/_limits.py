"""Fit the axis limits that a panel leaves open, and say when a mark lies outside its limits."""

import dataclasses
import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from lectures_py.figures.marks import Dots, Mark, VLine
from lectures_py.figures.parts import Choice, Panel, Slider
from lectures_py.pricing._inputs import Array

Frame = Mapping[str, Any]

TRIED_STOPS = {1: 21, 2: 5, 3: 3}  # of each slider, by the number of sliders
MARGIN = 0.005  # of a panel: about the width of a line
SIDE_ROOM, HEAD_ROOM = 0.02, 0.05
UNKNOWN = np.nan, np.nan


def trial_states(controls: Sequence[Slider | Choice]) -> Iterator[dict[str, Any]]:
    """A coarse grid of settings that holds every control's ends and start."""
    tried = TRIED_STOPS.get(sum(isinstance(each, Slider) for each in controls), 0)
    values = []
    for control in controls:
        count = tried if isinstance(control, Slider) else len(control.stops)
        places = np.linspace(0, len(control.stops) - 1, count).round().astype(int)
        values.append(dict.fromkeys([control.default, *(control.stops[i] for i in places)]))
    for state in itertools.product(*values):
        yield {control.name: value for control, value in zip(controls, state, strict=True)}


def is_open(panel: Panel) -> bool:
    """Whether any of a panel's limits is left to be fitted."""
    return any(limit is None for limit in (*panel.xlim, *panel.ylim))


def fitted(panel: Panel, frames: Sequence[Frame]) -> Panel:
    """The panel with its open limits fitted to these frames, of which the first is the start."""
    if not is_open(panel):
        return panel
    limits = {}
    for axis, name in enumerate("xy"):
        given, log = getattr(panel, f"{name}lim"), getattr(panel, f"{name}scale") == "log"
        held = [(mark, frame) for mark in panel.marks if not mark.may_leave for frame in frames]
        found = _extents(panel, held, axis, log)
        found = found or _extents(panel, [(mark, frames[0]) for mark in panel.marks], axis, log)
        limits[f"{name}lim"] = _around(found, given, axis, log)
    return dataclasses.replace(panel, xlim=limits["xlim"], ylim=limits["ylim"])


def strays(mark: Mark, outline: tuple[Array, Array]) -> list[str]:
    """The axes, "x" and "y", that a placed mark leaves although it is not meant to."""
    outside = ((abs(fractions - 0.5) > 0.5 + MARGIN).any() for fractions in outline)
    return [] if mark.may_leave else list(itertools.compress("xy", outside))


def advice(panel: Panel, mark: Mark, frame: Frame, axis: str) -> str:
    """What to do about a mark that leaves an axis."""
    values = panel.outline(mark, frame[mark.key], UNKNOWN, UNKNOWN)["xy".index(axis)]
    low, high = getattr(panel, f"{axis}lim")
    return (
        f"{mark.key!r} runs from {np.nanmin(values):.4g} to {np.nanmax(values):.4g}, outside the "
        f"{axis} limits ({low:.4g}, {high:.4g}). Widen them, give None to have them fitted, or "
        "give the mark may_leave=True."
    )


def _extents(
    panel: Panel, drawn: list[tuple[Mark, Frame]], axis: int, log: bool
) -> list[tuple[Mark, float, float]]:
    found = []
    for mark, frame in drawn:
        values = panel.outline(mark, frame[mark.key], UNKNOWN, UNKNOWN)[axis]
        values = np.log(values[values > 0]) if log else values
        if (values := values[np.isfinite(values)]).size:
            found.append((mark, values.min(), values.max()))
    return found


def _around(
    found: list[tuple[Mark, float, float]], given: Any, axis: int, log: bool
) -> tuple[float, float]:
    ends = [end for _, *both in found for end in both]
    ends += [np.log(end) if log else end for end in given if end is not None]
    low, high = min(ends, default=0.0), max(ends, default=1.0)
    if high - low <= 1e-9 * max(abs(low), abs(high), 1e-3):  # a constant, but for rounding
        room = 0.1 * abs(high) if abs(high) > 1e-9 else 1.0
        low, high = low - room, high + room
    elif axis == 1:
        low, high = low - HEAD_ROOM * (high - low), high + HEAD_ROOM * (high - low)
    else:  # a curve runs to the sides, where a dot or an upright line would be cut in half
        room = SIDE_ROOM * (high - low)
        for _, left, right in (each for each in found if isinstance(each[0], Dots | VLine)):
            low, high = min(low, left - room), max(high, right + room)
    low, high = map(float, np.exp([low, high]) if log else (low, high))
    return low if given[0] is None else given[0], high if given[1] is None else given[1]
