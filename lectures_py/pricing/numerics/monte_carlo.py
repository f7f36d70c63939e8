"""Average over simulated paths in bounded memory, and price European and knock-out claims."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import zeta

from lectures_py.pricing._inputs import (
    Array,
    Payoff,
    Result,
    choice,
    corridor,
    count,
    numbers,
    one_row_each,
    payoff_at,
    require_function,
    result,
    scalars,
)
from lectures_py.pricing._text_table import format_number
from lectures_py.pricing.numerics.paths import (
    MOST_PATHS,
    MOST_STEPS,
    HestonVariance,
    MertonJumps,
    Paths,
    Volatility,
    path_batches,
    stock_drift,
)

__all__ = ["Estimate", "average", "monte_carlo_price", "path_average"]

BATCH_VALUES = 500_000  # paths × (steps + 1) simulated at a time: 4 MB an array
BATCH_PATHS = 20_000
SAMPLE_VALUES = 1_000_000  # paths × columns asked of the caller's function at a time
TRIAL_PATHS = 16  # asked first, to learn how many columns there are
PROGRESS_STEP = 5  # per cent: a notebook stores every update
BARRIER_SHIFT = float(-zeta(0.5) / np.sqrt(2 * np.pi))  # Broadie, Glasserman and Kou
HOPELESS = 10  # a bridge whose variance is this many squared corridor widths survives < 1e-17


@dataclass(frozen=True)
class Estimate:
    """A simulated `value` and its standard `error`; `f"{estimate:.4f}"` shows both."""

    value: Result
    error: Result

    def __format__(self, spec: str) -> str:
        spec = spec or ".6g"
        return ", ".join(
            f"{format_number(value, spec)} ± {error:{spec.replace('+', '')}}"
            for value, error in zip(np.ravel(self.value), np.ravel(self.error), strict=True)
        )

    def __str__(self) -> str:
        return format(self)


def average(sample: ArrayLike) -> Estimate:
    """Return the mean of independent draws, one a row, with its standard error.

    True and false count as 1 and 0, so the average of an event is its probability.
    """
    given = np.asarray(sample)
    (draws,) = numbers(sample=given.astype(float) if given.dtype == bool else given)
    if draws.ndim == 0 or len(draws) < 2:
        raise ValueError(f"sample must have two or more draws, got shape {draws.shape}")
    error = draws.std(axis=0, ddof=1) / np.sqrt(len(draws))
    return Estimate(result(draws.mean(axis=0)), result(error))


def path_average(
    function_of_paths: Callable[[Paths], Any],
    spot: float,
    expiry: float,
    vol: Volatility,
    *,
    drift: float = 0,
    steps: int,
    paths: int,
    seed: int,
    progress: bool = False,
) -> Estimate:
    """Estimate an expectation over the paths of `simulate_paths`, whose arguments it shares.

    The paths come in batches, so memory grows neither with their number nor with the number of
    columns, and the size of a batch changes nothing but rounding.

    Parameters
    ----------
    function_of_paths : function
        From a `Paths` to a number for each path, or a column for each of several quantities:
        ``lambda paths: paths.spots.max(axis=1)``.
    progress : bool
        Show how far the run has come, on one line, in steps of 5%.

    Returns
    -------
    Estimate
        The mean, undiscounted, and its standard error. Columns give arrays of both.
    """
    require_function("function_of_paths", function_of_paths, "a batch of paths")
    mu = stock_drift(drift)
    return _average(function_of_paths, spot, expiry, vol, mu, steps, paths, seed, progress)


def monte_carlo_price(
    payoff: Payoff,
    spot: float,
    expiry: float,
    vol: Volatility,
    *,
    rate: float = 0,
    dividend: float = 0,
    lower_barrier: float | None = None,
    upper_barrier: float | None = None,
    monitoring: str = "bridge",
    steps: int = 1,
    paths: int,
    seed: int,
    progress: bool = False,
) -> Estimate:
    """Price a European or knock-out claim as its discounted average over risk-neutral paths.

    Parameters
    ----------
    payoff : function
        From a vector of final spots to amounts, or to a column for each of several claims.
    spot, expiry, vol, steps, paths, seed, progress
        As in `path_average`. A volatility that is not constant needs many `steps`, and so does a
        barrier with jumps.
    rate, dividend : float
        Annual fractions.
    lower_barrier, upper_barrier : float, optional
        The claim pays nothing if the stock touches a barrier.
    monitoring : {"bridge", "discrete", "shift"}
        "bridge" weights a path by its chance of touching no barrier between the steps: at constant
        volatility it has no bias, even with one step and two barriers. "discrete" looks at the
        steps only, and overprices a continuous barrier by a term of order √δt. "shift" cancels that
        term, but not the next, by moving each barrier inwards by a factor exp(0.5826 σ√δt).

    Returns
    -------
    Estimate
        The price and its standard error.
    """
    require_function("payoff", payoff, "the final spots")
    T, r, q = scalars(expiry=expiry, rate=rate, dividend=dividend)
    lower, upper = corridor(lower_barrier, upper_barrier)
    monitoring = choice("monitoring", monitoring, ("bridge", "discrete", "shift"))
    if callable(vol) or isinstance(vol, HestonVariance):
        count("steps, when vol is not constant,", steps, 2, MOST_STEPS)
    if isinstance(vol, MertonJumps) and (lower > 0 or upper < np.inf):
        count("steps, with jumps and a barrier,", steps, 2, MOST_STEPS)

    def discounted_payoff(batch: Paths) -> Array:
        final = batch.spots[:, -1]
        weight = np.where(np.isnan(final + lower) | np.isnan(upper), np.nan, np.exp(-r * T))
        if lower > 0 or upper < np.inf:
            weight *= _survival(batch, lower, upper, monitoring)
        # A payoff need not be defined beyond a barrier, so dead paths ask it about today's spot.
        dead = weight == 0
        amounts = payoff_at(payoff, np.where(dead, batch.spots[:, 0], final))
        return (np.where(dead, 0, amounts.T) * weight).T

    return _average(discounted_payoff, spot, T, vol, r - q, steps, paths, seed, progress)


def _average(
    function: Callable[[Paths], Any],
    spot: float,
    expiry: float,
    vol: Volatility,
    drift: float,
    steps: int,
    paths: int,
    seed: int,
    progress: bool,
) -> Estimate:
    steps, paths = count("steps", steps, 1, MOST_STEPS), count("paths", paths, 2, MOST_PATHS)
    size = min(max(BATCH_VALUES // (steps + 1), 1), BATCH_PATHS)
    done, shown = 0, -1
    mean = squares = np.zeros(())
    for sample in _samples(
        function, path_batches(spot, expiry, vol, drift, steps, paths, seed, size)
    ):
        n = len(sample)
        # Merging squared deviations, not raw squares, keeps a small variance from cancelling away.
        gap = sample.mean(axis=0) - mean
        squares = squares + n * sample.var(axis=0) + gap**2 * (done * n / (done + n))
        done += n
        mean = mean + gap * (n / done)
        percent = 100 * done // paths // PROGRESS_STEP * PROGRESS_STEP
        if progress and percent > shown:
            shown, end = percent, "\n" if done == paths else ""
            print(f"\r{percent:3d}% of {paths:,} paths", end=end, flush=True)
    return Estimate(result(mean), result(np.sqrt(squares / (paths - 1) / paths)))


def _samples(function: Callable[[Paths], Any], batches: Iterator[Paths]) -> Iterator[Array]:
    """Apply the function to as many paths at a time as its number of columns allows."""
    rows = TRIAL_PATHS
    for times, spots, vols in batches:
        while len(spots):
            some, spots, vols = Paths(times, spots[:rows], vols[:rows]), spots[rows:], vols[rows:]
            # A lone number is refused: as a statistic of the batch, it would depend on its size.
            returned = np.atleast_1d(function(some))
            sample = one_row_each("function_of_paths", returned, len(some.spots), columns=True)
            rows = max(SAMPLE_VALUES // max(sample[0].size, 1), 1)
            yield sample


def _survival(batch: Paths, lower: float, upper: float, monitoring: str) -> Array:
    """The chance that each path stays between the barriers, given its spots at the steps."""
    x = np.log(np.maximum(batch.spots, np.finfo(float).tiny))
    distances = [x - np.log(lower)] if lower > 0 else []
    distances += [np.log(upper) - x] if upper < np.inf else []
    nearest = np.minimum(distances[0], distances[-1])
    alive = (nearest > 0).all(axis=1)
    stdev = batch.vols[alive] * np.sqrt(batch.times[1])

    chance = alive.astype(float)
    if monitoring == "shift":
        chance[alive] = (nearest[alive, 1:] > BARRIER_SHIFT * stdev).all(axis=1)
    elif monitoring == "bridge" and alive.any():
        distance, variance = distances[0][alive], np.maximum(stdev**2, 1e-200)
        width = np.log(upper / lower) if len(distances) == 2 else np.inf
        chance[alive] = _bridge(distance[:, :-1], distance[:, 1:], variance, width).prod(axis=1)
    return chance


def _bridge(a: Array, b: Array, variance: Array, width: float) -> Array:
    """The chance that a Brownian bridge from a to b stays between 0 and `width`, by images."""
    chance = -np.expm1(-2 * a * b / variance)
    if width == np.inf:
        return chance
    spread = variance / width**2
    images = 1 + int(np.sqrt(20 * min(spread.max(), HOPELESS)))  # the next is below e⁻⁴⁰
    for k in range(1, images + 1):
        for shift in (-k * width, k * width):
            chance += np.exp(-2 * shift * (shift + b - a) / variance)
            chance -= np.exp(-2 * (shift + a) * (shift + b) / variance)
    return np.where(spread > HOPELESS, 0, np.clip(chance, 0, 1))
