"""European options in Merton's jump-diffusion model."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr as N

from lectures_py.pricing._black import vanishing_ratio
from lectures_py.pricing._inputs import Array, Result, kind_sign, numbers, refuse, result

__all__ = ["merton_price"]

MOST_JUMPS = 1e9  # expected before expiry
MOST_TERMS = 250_000  # held in memory at a time


def merton_price(
    spot: ArrayLike,
    strike: ArrayLike,
    expiry: ArrayLike,
    vol: ArrayLike,
    *,
    jump_intensity: ArrayLike,
    jump_log_mean: ArrayLike,
    jump_vol: ArrayLike,
    rate: ArrayLike = 0,
    dividend: ArrayLike = 0,
    kind: str = "call",
) -> Result:
    """Price a European option on a stock that diffuses, and jumps by lognormal factors.

    Parameters
    ----------
    vol : float or array
        The volatility between jumps. Other arguments and units are those of `bs_price`.
    jump_intensity : float or array
        λ, the risk-neutral mean number of jumps a year. λT may be 1e9 at most, and so may λT times
        the mean factor of a jump.
    jump_log_mean, jump_vol : float or array
        The mean and standard deviation of the logarithm of a jump's factor.

    Notes
    -----
    The sum over the number of jumps follows the Poisson distribution wherever it lies, and leaves
    out less than 1e-20 of its weight.
    """
    S, K, T, sigma, intensity, a, delta, r, q = numbers(
        spot=spot,
        strike=strike,
        expiry=expiry,
        vol=vol,
        jump_intensity=jump_intensity,
        jump_log_mean=jump_log_mean,
        jump_vol=jump_vol,
        rate=rate,
        dividend=dividend,
    )
    sign, F = kind_sign(kind), S * np.exp((r - q) * T)
    refuse("jump_intensity", intensity, intensity < 0, "zero or more")
    jumps, growth = intensity * T, a + delta**2 / 2  # a jump's mean factor is e^growth
    extra = jumps * np.expm1(np.minimum(growth, 600))
    most = np.maximum(jumps, jumps + extra)
    name = "jump_intensity × expiry × max(1, a jump's mean factor)"
    refuse(name, most, most > MOST_JUMPS, f"at most {MOST_JUMPS:g}")

    with np.errstate(divide="ignore", over="ignore"):
        log_moneyness = np.log(F / np.where(K == 0, 1, K) + np.where(K == 0, np.inf, 0)) - extra
    terms = log_moneyness, growth, sigma**2 * T, delta**2
    # Each Black–Scholes price has a stock leg and a cash leg. The stock leg's forward grows with
    # the number of jumps, which turns its weights into those of another Poisson distribution.
    stock = _chance_of_exercise(sign, +0.5, jumps + extra, *terms)
    cash = _chance_of_exercise(sign, -0.5, jumps, *terms)
    return result(np.exp(-r * T) * np.maximum(sign * (F * stock - K * cash), 0.0))


def _chance_of_exercise(sign: int, half: float, jumps: Array, *terms: Array) -> Array:
    """Average N(±d₁) (half = +½) or N(±d₂) (half = −½) over a Poisson number of jumps."""
    shape = np.broadcast(jumps, *terms).shape
    columns = [np.broadcast_to(x, shape).reshape(-1, 1) for x in (jumps, *terms)]
    chances = np.empty(len(columns[0]))
    rows = max(MOST_TERMS // (2 * _reach(jumps)), 1)
    for start in range(0, len(chances), rows):
        mean, log_moneyness, growth, variance, jump_variance = (
            column[start : start + rows] for column in columns
        )
        n, weights = _poisson(mean if jumps.ndim else mean[:1])
        stdev = np.sqrt(variance + n * jump_variance)
        d = vanishing_ratio(log_moneyness + n * growth, stdev) + half * stdev
        chances[start : start + rows] = np.sum(weights * N(sign * d), axis=1)
    return chances.reshape(shape)


def _reach(mean: Array) -> int:
    """How far from its mean a Poisson count can plausibly fall."""
    return int(10 * np.sqrt(np.nan_to_num(mean).max(initial=0)) + 25)


def _poisson(mean: Array) -> tuple[Array, Array]:
    """Return the counts that matter and their probabilities, a row for each mean.

    e^(−mean) underflows past 745 jumps, so build on the ratio of each weight to the one before.
    """
    reach = _reach(mean)
    n = np.maximum(np.floor(mean) - reach, 0) + np.arange(2 * reach)
    with np.errstate(divide="ignore"):
        logs = np.cumsum(np.log(np.where(n == n[:, :1], 1, mean / np.maximum(n, 1))), axis=1)
    weights = np.exp(logs - logs.max(axis=1, keepdims=True))
    return n, weights / weights.sum(axis=1, keepdims=True)
