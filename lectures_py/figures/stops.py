"""The values at which a slider can stop."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from lectures_py.pricing._inputs import count as whole_number

ROUND_STEPS = np.array([1, 2, 2.5, 5, 10])
MOST_STOPS = 100_000


def round_stops(low: float, high: float, count: int = 41) -> np.ndarray:
    """About `count` round numbers, evenly spaced from `low` to `high` and never outside them.

    ``round_stops(60, 100)`` is 60, 61, …, 100, and ``round_stops(2700, 4500)`` goes in fifties.
    """
    count = whole_number("count", count, 4, MOST_STOPS)
    if not -np.inf < low < high < np.inf:
        raise ValueError(f"low and high must be finite and increase, got {low} and {high}")
    wanted = (high - low) / (count - 1)
    steps = ROUND_STEPS * 10.0 ** math.floor(math.log10(wanted))
    step = steps[np.argmin(abs(np.log(steps / wanted)))]
    multiples = np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return multiples * int(step) if step.is_integer() else np.round(multiples * step, 12)


def nearest_stop(stops: Any, value: float) -> Any:
    """The one of `stops` that is nearest to `value`."""
    return np.asarray(stops)[np.argmin(abs(np.asarray(stops) - value))].item()


def even_step(stops: Any) -> float | None:
    """The distance between stops if it is one short decimal, otherwise None."""
    step = round(stops[1] - stops[0], 8)
    even = stops[0] + step * np.arange(len(stops))
    return step if np.allclose(even, stops, rtol=0, atol=1e-11) else None


def reaching(stops: np.ndarray, start: float) -> np.ndarray:
    """The stops with `start` among them. Even stops carry on in step towards a start outside."""
    if step := even_step(stops):
        first = min(math.ceil((start - stops[0]) / step), 0)
        last = max(math.floor((start - stops[0]) / step), len(stops) - 1)
        if last - first < 10 * len(stops):
            stops = np.round(stops[0] + step * np.arange(first, last + 1), 12)
    if np.isclose(nearest_stop(stops, start), start, rtol=1e-9, atol=1e-12):
        return stops
    return np.union1d(stops, [int(start) if float(start).is_integer() else round(start, 12)])
