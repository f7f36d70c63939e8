"""European options in Cox's constant elasticity of variance (CEV) model."""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel, gammainc

from lectures_py.pricing._black import black
from lectures_py.pricing._elementwise import by_case, nan_from
from lectures_py.pricing._inputs import Array, Result, kind_sign, numbers, result

__all__ = ["cev_price"]

NEARLY_LOGNORMAL = 1e-8  # (1 − γ)² × variance, below which the expansion beats the exact series
FAR = 39.0  # standard deviations: a tail beyond them underflows
LARGEST_EXPONENT = 600.0
NEAR_ZERO, SERIES_TERMS = 1e-6, 5  # within FAR, the first term left out is below 1e-20 of the sum
LOG_TINY = -100.0  # below this logarithm, the first term of the χ² series is all of it


def cev_price(
    spot: ArrayLike,
    strike: ArrayLike,
    expiry: ArrayLike,
    vol: ArrayLike,
    *,
    elasticity: ArrayLike,
    rate: ArrayLike = 0,
    dividend: ArrayLike = 0,
    kind: str = "call",
) -> Result:
    """Price a European option under the local volatility σ(S) = vol · (S / spot)^(γ − 1).

    Parameters
    ----------
    vol : float or array
        The local volatility at today's spot. Other arguments and units are those of `bs_price`.
    elasticity : float or array
        γ, any real number: 1 is lognormal, 0 is normal, and below 1 the smile slopes down.

    Notes
    -----
    For γ < 1 the stock can reach zero, where it stays, and a put then pays its whole strike.
    For γ > 1 the stock's mean falls short of its forward (it is a strict local martingale). The put
    is its expected payoff, and the call is the put plus a forward contract. So put–call parity
    always holds, and the call exceeds its own expected payoff by the discounted shortfall.
    """
    S, K, T, sigma, gamma, r, q = numbers(
        spot=spot,
        strike=strike,
        expiry=expiry,
        vol=vol,
        elasticity=elasticity,
        rate=rate,
        dividend=dividend,
    )
    sign, b, F = kind_sign(kind), 1 - gamma, S * np.exp((r - q) * T)
    # Measured against its forward, the stock is a driftless CEV process on a changed clock.
    # Its variance can overflow while the price is still moderate, so we keep the logarithm.
    growth = -2 * b * (r - q) * T
    with np.errstate(divide="ignore", invalid="ignore"):
        log_w = np.log(sigma**2 * T * exprel(-np.abs(growth))) + np.maximum(growth, 0)
        exact = (2 * np.log(np.abs(b)) + log_w > np.log(NEARLY_LOGNORMAL)) & (F > 0) & (K > 0)
    formulas = partial(_schroder, sign), partial(_expansion, sign)
    return result(np.exp(-r * T) * by_case(exact, *formulas, (F, K, log_w, b)) + nan_from(b))


def _schroder(sign: int, F: Array, K: Array, log_w: Array, b: Array) -> Array:
    """Schroder's formula, undiscounted: non-central χ² tails take the place of N(d₁) and N(d₂)."""
    log_x = -2 * np.log(np.abs(b)) - log_w
    log_y = log_x + 2 * b * (np.log(K) - np.log(F))
    # For γ > 1 the power S^(1 − γ) falls as S rises, so spot and strike change places.
    log_x, log_y = np.where(b > 0, log_x, log_y), np.where(b > 0, log_y, log_x)
    stock = _chi_square_tail(sign, log_y, 1 / np.abs(b) + 2 * (b > 0), log_x)
    cash = _chi_square_tail(-sign, log_x, 1 / np.abs(b) + 2 * (b < 0), log_y)
    return np.maximum(sign * (F * stock - K * cash), 0.0)


def _chi_square_tail(side: int, log_level: Array, freedom: Array, log_centre: Array) -> Array:
    """The chance that a non-central χ² lies above a level (side +1) or below it (side -1)."""
    from scipy.stats import ncx2  # slow to import; scipy.special has no upper tail

    log_level, freedom, log_centre = np.broadcast_arrays(log_level, freedom, log_centre)
    level, centre = np.exp(np.clip([log_level, log_centre], LOG_TINY, LARGEST_EXPONENT))
    gap = np.sqrt(level) - np.sqrt(freedom + centre)
    tail, near = np.array(side * gap < 0, dtype=float), np.abs(gap) < FAR
    # Only the smaller tail is summed: the series for the larger one can overflow.
    for small_side, small_tail in ((1, ncx2.sf), (-1, _lower_tail)):
        chosen = near & ((gap > 0) == (small_side > 0))
        if chosen.any():
            small = small_tail(level[chosen], freedom[chosen], centre[chosen])
            # Near zero the lower tail is a power of the level, which may be a very low power.
            small *= np.exp(np.minimum(log_level - LOG_TINY, 0) * freedom / 2)[chosen]
            tail[chosen] = small if side == small_side else 1 - small
    return tail


def _lower_tail(level: Array, freedom: Array, centre: Array) -> Array:
    """The non-central χ² distribution function. Near zero, that of SciPy before 1.17 overflows."""
    from scipy.stats import ncx2, poisson

    # It is a Poisson mixture of central ones, whose terms there fall by centre × level / 4 or more.
    def series(level: Array, freedom: Array, centre: Array) -> Array:
        j = np.arange(SERIES_TERMS)[:, None]
        return np.sum(poisson.pmf(j, centre / 2) * gammainc(freedom / 2 + j, level / 2), axis=0)

    return by_case(level > NEAR_ZERO, ncx2.cdf, series, (level, freedom, centre))


def _expansion(sign: int, F: Array, K: Array, log_w: Array, b: Array) -> Array:
    """Black's formula at the harmonic mean of σ from forward to strike, with one correction."""
    with np.errstate(divide="ignore", invalid="ignore"):
        tilt = np.clip(np.nan_to_num(b * np.log(K / F)), -1, 1)  # any more, and no value is left
    stdev = np.exp(np.minimum(log_w, LARGEST_EXPONENT) / 2) / exprel(tilt)
    return black(F, K, stdev * (1 + np.minimum((b * stdev) ** 2, 1) / 24), sign)
