"""European options in Heston's stochastic volatility model."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expm1, exprel, log1p

from lectures_py.pricing._black import black
from lectures_py.pricing._inputs import Array, Result, check_heston, kind_sign, numbers, result
from lectures_py.pricing.models._fourier import out_of_the_money_price

__all__ = ["heston_price"]

BLOCK = 256  # options integrated at a time, so that the working arrays stay in the cache
NEGLIGIBLE = 1e-30  # a variance or a vol of vol this small leaves the Black–Scholes price


def heston_price(
    spot: ArrayLike,
    strike: ArrayLike,
    expiry: ArrayLike,
    *,
    v0: ArrayLike,
    kappa: ArrayLike,
    theta: ArrayLike,
    vol_of_vol: ArrayLike,
    rho: ArrayLike,
    rate: ArrayLike = 0,
    dividend: ArrayLike = 0,
    kind: str = "call",
) -> Result:
    """Price a European option when the variance follows dv = κ(θ − v) dt + ξ√v dZ.

    Parameters
    ----------
    v0, theta : float or array
        Today's and the long-run variance (0.04 is a volatility of 20%).
    kappa : float or array
        The speed of mean reversion, per year. It may be zero.
    vol_of_vol : float or array
        ξ. It may be zero, and Feller's condition 2κθ ≥ ξ² need not hold.
    rho : float or array
        The correlation of Z with the stock, from -1 to 1. Other arguments are those of `bs_price`.

    Notes
    -----
    The out-of-the-money option is integrated directly, so even a tiny price in the wings has enough
    correct digits to give an implied volatility.
    """
    S, K, T, v0, kappa, theta, xi, rho, r, q = numbers(
        spot=spot,
        strike=strike,
        expiry=expiry,
        v0=v0,
        kappa=kappa,
        theta=theta,
        vol_of_vol=vol_of_vol,
        rho=rho,
        rate=rate,
        dividend=dividend,
    )
    check_heston(v0, kappa, theta, xi, rho)
    sign, F = kind_sign(kind), S * np.exp((r - q) * T)
    memory = exprel(-kappa * T)  # today's share in the mean variance up to expiry
    variance = (memory * v0 + (1 - memory) * theta) * T + 0 * (xi + rho)
    prices = np.array(black(F, K, np.sqrt(variance), sign))

    random = (variance > NEGLIGIBLE) & (xi > NEGLIGIBLE) & (F > 0) & (K > 0)
    F, K, *parameters = (
        np.broadcast_to(x, prices.shape)[random] for x in (F, K, T, v0, kappa, theta, xi, rho)
    )
    model, k = _Heston(*(x[:, None] for x in parameters)), np.log(K / F)[:, None]
    side, time_values = model.decaying_side(k), np.empty(len(k))
    for start in range(0, len(k), BLOCK):
        block = slice(start, start + BLOCK)
        time_values[block] = out_of_the_money_price(model.rows(block), k[block], side[block])
    prices[random] = np.maximum(sign * (F - K), 0) + np.minimum(F * time_values, np.minimum(F, K))
    return result(np.exp(-r * T) * prices)


class _Heston(NamedTuple):
    """The moments E[(S_T / F)^z]. Each parameter is a column, with a row for each option."""

    T: Array
    v0: Array
    kappa: Array
    theta: Array
    xi: Array
    rho: Array

    def rows(self, chosen: Any) -> _Heston:
        return _Heston(*(column[chosen] for column in self))

    def log_moment(self, z: Any) -> Any:
        """The solution of the Riccati equations, arranged so that ξ, κ or d may vanish."""
        T, v0, kappa, theta, xi, _ = self
        b, d_squared = self._coefficients(z)
        d, p = np.sqrt(d_squared) + 1e-100, z * (z - 1)
        # (b − d)/ξ² = p/(b + d): take the form that does not cancel.
        alike = (b * d.conj()).real > 0
        root = np.where(alike, p, b - d) / np.where(alike, b + d, xi**2)
        span = -expm1(-d * T) / d
        x = xi**2 * root * span / 2 + 1e-100
        return kappa * theta * root * (T - span * log1p(x) / x) + v0 * p * span / (2 * (1 + x))

    def is_finite(self, z: Array) -> Any:
        """Whether expiry comes before the moment explodes (Andersen and Piterbarg)."""
        b, d_squared = self._coefficients(z)
        d = np.sqrt(np.abs(d_squared)) + 1e-100
        angle = d * self.T / 2
        finite = np.where(d_squared >= 0, d + b * np.tanh(angle) > 0, angle < np.arctan2(d, -b))
        return finite | (z * (z - 1) <= 0)

    def decaying_side(self, k: Array) -> Array:
        """+1 where Φ(z) e^(−zk) dies away to the right of a distant imaginary z, and else -1."""
        drift = self.rho * (self.v0 + self.kappa * self.theta * self.T)
        return np.where(k * self.xi + drift > 0, 1.0, -1.0)

    def _coefficients(self, z: Any) -> tuple[Any, Any]:
        """Return b and d² = b² − ξ²z(z − 1), multiplied out since the z² terms cancel at ρ = ±1."""
        _, _, kappa, _, xi, rho = self
        d_squared = kappa**2 + xi * z * (xi - 2 * kappa * rho - (1 - rho) * (1 + rho) * xi * z)
        return kappa - rho * xi * z, d_squared
