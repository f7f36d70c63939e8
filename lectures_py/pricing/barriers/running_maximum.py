"""The joint law of a Brownian motion with drift and its running maximum."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from lectures_py.pricing._elementwise import by_case, nan_from
from lectures_py.pricing._inputs import Array, Result, numbers, result
from lectures_py.pricing._slips import no_unit_warnings
from lectures_py.pricing.barriers._log_paths import (
    LEAST_STDEV,
    ends_beyond,
    image_ends_beyond,
    image_log_bell,
)

__all__ = ["joint_maximum_cdf", "joint_maximum_density"]

BELOW = -1


def joint_maximum_cdf(
    end: ArrayLike, maximum: ArrayLike, expiry: ArrayLike, *, drift: ArrayLike = 0
) -> Result:
    """Return P(X_T ≤ end, M_T < maximum), where X_t = W_t + νt and M_T is its maximum up to T.

    Parameters
    ----------
    end, maximum : float or array
        Levels of X, which starts at zero. A stock price L is the level ln(L/S)/σ. With `end` at or
        above `maximum`, the result is the probability of never touching `maximum`.
    expiry : float or array
        T, in years.
    drift : float or array
        ν, per year. For a risk-neutral stock it is (r - q)/σ - σ/2.
    """
    x, b, T, nu = _checked(end, maximum, expiry, drift)
    uncertain = (b > 0) & (np.sqrt(T) > LEAST_STDEV)
    return result(by_case(uncertain, _random_cdf, _certain_cdf, (np.minimum(x, b), b, T, nu)))


def joint_maximum_density(
    end: ArrayLike, maximum: ArrayLike, expiry: ArrayLike, *, drift: ArrayLike = 0
) -> Result:
    """Return the density of (X_T, M_T): `joint_maximum_cdf` differentiated by both levels.

    It is zero unless the maximum is at least zero and at least `end`. At zero expiry it is infinite
    at the origin, and zero elsewhere.
    """
    x, b, T, nu = _checked(end, maximum, expiry, drift)
    possible = (b >= np.maximum(x, 0)) & (np.sqrt(T) > LEAST_STDEV)
    return result(by_case(possible, _random_density, _certain_density, (x, b, T, nu)))


def _checked(
    end: ArrayLike, maximum: ArrayLike, expiry: ArrayLike, drift: ArrayLike
) -> tuple[Array, ...]:
    with no_unit_warnings():  # this is no contract, and a long time is how "ever" is asked
        return numbers(end=end, maximum=maximum, expiry=expiry, drift=drift)


def _random_cdf(x: Array, b: Array, T: Array, nu: Array) -> Array:
    ends_below = ends_beyond(x, nu * T, np.sqrt(T), BELOW)
    touches_first = image_ends_beyond(2 * b, x, nu * T, np.sqrt(T), BELOW)
    return np.maximum(ends_below - touches_first, 0.0)


def _certain_cdf(x: Array, b: Array, T: Array, nu: Array) -> Array:
    return ((b > 0) & (x >= 0)) + nan_from(x, b, T, nu)


def _random_density(x: Array, b: Array, T: Array, nu: Array) -> Array:
    bell = np.exp(image_log_bell(2 * b, x, nu * T, np.sqrt(T)))
    return 2 * (2 * b - x) / T * bell / np.sqrt(2 * np.pi * T)


def _certain_density(x: Array, b: Array, T: Array, nu: Array) -> Array:
    return np.where((x == 0) & (b == 0), np.inf, 0.0) + nan_from(x, b, T, nu)
