"""The shortest way to an explorer: a function and the ranges of its arguments."""

import inspect
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from lectures_py.figures.declaration import checked_frame
from lectures_py.figures.explorer import Explorer
from lectures_py.figures.marks import Line, Mark, VLine
from lectures_py.figures.parts import Choice, Panel, Readout, Slider
from lectures_py.figures.stops import MOST_STOPS, round_stops
from lectures_py.figures.style import BARRIER, FLAT, INK, MAIN, SECOND, STRIKE, THIRD

CURVE_LOOKS = MAIN, SECOND, THIRD, FLAT, INK
LEVEL_LOOKS = {"barrier": BARRIER, "strike": STRIKE}


def explore(
    function: Callable[..., Any], /, xlabel: str = "", ylabel: str = "", **ranges: Any
) -> Explorer:
    """Put sliders on a function, and draw what it returns on axes that fit.

    Parameters
    ----------
    function : callable
        Returns ``(x, y)``, or a dict in which each ``(x, y)`` is a curve and each number a
        readout. A number named "barrier" or "strike" is drawn as that line. An argument's
        default is where its slider starts; without one, it starts in the middle.
    xlabel, ylabel : str
    **ranges
        For each argument to move: ``(low, high)``, ``(low, high, step)``, a list of numbers to
        stop at, or a list of words to choose from.
    """
    if not callable(function):
        raise ValueError("explore needs the function itself, without calling it")
    parameters = inspect.signature(function).parameters.items()
    starts = {name: each.default for name, each in parameters if each.default is not each.empty}
    controls = [_control(name, given, starts.get(name)) for name, given in ranges.items()]
    title = re.sub(r"[^\w-]", "", getattr(function, "__name__", "explorer"), flags=re.ASCII) or "f"

    def compute(**values: Any) -> Mapping[str, Any]:
        returned = function(**values)
        return {title: returned} if _is_curve(returned) else returned

    frame = checked_frame(title, compute(**{each.name: each.default for each in controls}))
    marks, readouts = _parts(frame)
    return Explorer(
        title,
        compute,
        sliders=controls,
        panels=[Panel(xlabel, None, ylabel, None, marks)],
        readouts=readouts,
        description=inspect.getdoc(function) or "",
    )


def _control(name: str, given: Any, start: Any) -> Slider | Choice:
    if isinstance(given, str) or not np.iterable(given) or not (values := list(given)):
        raise ValueError(f"{name} must be a range such as (70, 99), or a list: got {given!r}")
    if all(isinstance(each, str) for each in values):
        return Choice(name, name, values, start or values[0])
    stops: Any = values
    if isinstance(given, tuple) and len(given) in (2, 3):
        low, high, *step = given
        if not low < high or (step and not (high - low) / MOST_STOPS <= step[0] <= high - low):
            raise ValueError(f"{name} must be (low, high) or (low, high, step), got {given!r}")
        if step:
            stops = low + step[0] * np.arange(int((high - low) / step[0] + 1e-9) + 1)
        elif isinstance(low + high, int) and high - low <= 100:
            stops = np.arange(low, high + 1)  # whole numbers stay whole, as with interact
        else:
            stops = round_stops(low, high)
    return Slider(name, name, stops, stops[len(stops) // 2] if start is None else start)


def _is_curve(value: Any) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2 and np.iterable(value[0])


def _parts(frame: Mapping[str, Any]) -> tuple[list[Mark], list[Readout]]:
    curves = [key for key, value in frame.items() if _is_curve(value)]
    others = [key for key in frame if key not in curves]
    if lone := [key for key in others if not np.isscalar(frame[key])]:
        raise ValueError(f"{lone[0]!r} must be a pair (x, y) for a curve, or one number")
    if not 1 <= len(curves) <= len(CURVE_LOOKS):
        raise ValueError(f"explore draws 1 to {len(CURVE_LOOKS)} (x, y) curves, got {len(curves)}")
    marks: list[Mark] = [VLine(key, key, LEVEL_LOOKS[key]) for key in others if key in LEVEL_LOOKS]
    marks += [Line(key, key, look) for key, look in zip(curves, CURVE_LOOKS, strict=False)]
    return marks, [Readout(key, key, ".6g") for key in others if key not in LEVEL_LOOKS]
