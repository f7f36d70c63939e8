"""The power skew, and the slope and the option prices of any smile."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from lectures_py.pricing._black import black
from lectures_py.pricing._inputs import (
    Result,
    Smile,
    kind_sign,
    numbers,
    refuse,
    result,
    scalars,
)
from lectures_py.pricing.smiles._evaluation import pricing_vols, smile_vols

__all__ = ["power_skew", "smile_price", "smile_slope"]

SLOPE_STEP = 1e-4  # as a fraction of the strike; balances truncation against rounding


def power_skew(beta: float, atm_vol: float = 0.2, pivot: float = 100) -> Smile:
    """Return the smile Σ(K) = atm_vol · (K / pivot)^β.

    Parameters
    ----------
    beta : float
        The skew exponent. Below zero, low strikes have the higher volatility, as on a stock index.
    atm_vol : float
        The volatility at the pivot, as an annual fraction.
    pivot : float
        The strike about which the smile turns, in units of currency.

    Returns
    -------
    callable
        A function from strikes to volatilities. For β < 0 it is infinite at zero strike.
    """
    beta, atm_vol, pivot = scalars(beta=beta, atm_vol=atm_vol, pivot=pivot)
    refuse("pivot", pivot, pivot <= 0, "above zero")
    exponent = beta if atm_vol else 0.0  # keeps 0 · ∞ out of a smile that is zero everywhere

    def smile(strikes: ArrayLike) -> Result:
        (K,) = numbers(strikes=strikes)
        with np.errstate(divide="ignore", over="ignore"):
            vols = atm_vol * (K / pivot) ** exponent
        return result(np.where(np.isnan(K + beta), np.nan, vols))  # NumPy has NaN⁰ = 1^NaN = 1

    smile.__name__ = f"power_skew({beta:g}, {atm_vol:g}, {pivot:g})"  # as a self-check shows it
    return smile


def smile_slope(smile: Smile, strikes: ArrayLike) -> Result:
    """Return the slope ∂Σ/∂K of any smile, per unit of currency, at strikes above zero.

    A five-point difference within 0.02% of each strike gives about ten digits on a smooth smile.
    At a kink it gives the mean of the two slopes.
    """
    (K,) = numbers(strikes=strikes)
    refuse("strikes", K, K == 0, "above zero")
    h = SLOPE_STEP * K
    vols = smile_vols(smile, K + np.multiply.outer([-2, -1, 1, 2], h))
    near, far = vols[2] - vols[1], vols[3] - vols[0]
    return result((8 * near - far) / (12 * h))


def smile_price(
    smile: Smile,
    spot: ArrayLike,
    strike: ArrayLike,
    expiry: ArrayLike,
    *,
    rate: ArrayLike = 0,
    dividend: ArrayLike = 0,
    kind: str = "call",
) -> Result:
    """Price a European call or put at the volatility that the smile gives its strike.

    Parameters
    ----------
    smile : callable
        Any function from strikes to volatilities, even one that takes a single strike at a time.
        The other arguments and their units are those of `bs_price`.

    Returns
    -------
    float or array
        The price. At zero strike it needs no volatility, so the smile is not asked for one.
    """
    S, K, T, r, q = numbers(spot=spot, strike=strike, expiry=expiry, rate=rate, dividend=dividend)
    sign, vols = kind_sign(kind), pricing_vols(smile, S, K)
    forward = S * np.exp((r - q) * T)
    return result(np.exp(-r * T) * black(forward, K, vols * np.sqrt(T), sign))
