"""Gatheral's SVI smile, and a fit of it that is free of butterfly arbitrage."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lectures_py.pricing._inputs import Array, Result, numbers, refuse, result, scalars

__all__ = ["fit_svi"]

LEE_BOUND = 2.0  # the steepest that total variance can grow with |log strike|
PULLS = 2e-3 * 2.0 ** np.arange(-4, 14)  # weights on a plain shape, tried from the weakest up
MARGIN = 1e-3  # keeps g(k) above zero between the points where it is checked


@dataclass(frozen=True)
class SVI:
    """The smile whose total variance Σ²T is w(k) = a + b (ρ (k − m) + √((k − m)² + s²)).

    Here k = ln(K / forward). Call it with strikes to get volatilities.
    """

    a: float
    b: float
    rho: float
    m: float
    s: float
    forward: float
    expiry: float

    def __call__(self, strikes: ArrayLike) -> Result:
        (K,) = numbers(strikes=strikes)
        with np.errstate(divide="ignore"):
            k = np.log(K) - np.log(self.forward)
        w = np.where(K == 0, np.inf, self.total_variance(np.where(K == 0, 0.0, k)))
        return result(np.sqrt(w / self.expiry))

    @property
    def wing_slopes(self) -> tuple[float, float]:
        """The limits of `|dw/dk|` on the left and on the right. Lee's bound on each is 2."""
        return self.b * (1 - self.rho), self.b * (1 + self.rho)

    def total_variance(self, k: Array) -> Array:
        """Return w(k)."""
        y = k - self.m
        return self.a + self.b * (self.rho * y + np.sqrt(y**2 + self.s**2))

    def density_factor(self, k: Array) -> Array:
        """Return Durrleman's g(k): the implied density is g(k) n(d₂) / (K √w)."""
        w, root = self.total_variance(k), np.hypot(k - self.m, self.s)
        slope = self.b * (self.rho + (k - self.m) / root)
        curvature = self.b * self.s**2 / root**3
        return (1 - k * slope / (2 * w)) ** 2 - slope**2 / 4 * (1 / w + 1 / 4) + curvature / 2

    def is_arbitrage_free(self) -> bool:
        """Check Lee's bound, and the density's sign on a grid that is finest at the bend."""
        k = self.m + self.s * np.sinh(np.linspace(-15, 15, 6001))
        return bool(max(self.wing_slopes) < LEE_BOUND and self.density_factor(k).min() > MARGIN)


def fit_svi(strikes: ArrayLike, vols: ArrayLike, forward: float, expiry: float) -> SVI:
    """Fit an SVI smile with a positive density to the implied volatilities of one expiry.

    Quotes seldom pin down both wings, and plain least squares then drifts to a steep wing with
    arbitrage in it. So the parameters are also pulled, weakly, towards a mild symmetric smile, and
    the pull is doubled until no arbitrage is left. Quotes that hold an arbitrage themselves are
    therefore missed, perhaps widely: compare the result with them.

    Parameters
    ----------
    strikes, vols : array
        Quotes at five or more different strikes. A quote with a NaN is left out.
    forward : float
        The forward price for this expiry, in the currency of `strikes`.
    expiry : float
        In years.

    Returns
    -------
    SVI
        A smile, with its parameters as `.a`, `.b`, `.rho`, `.m` and `.s`.
    """
    K, quotes = np.broadcast_arrays(*numbers(strikes=strikes, vols=vols))
    F, T = scalars(forward=forward, expiry=expiry)
    known = ~np.isnan(K + quotes)
    K, quotes = K[known], quotes[known]
    for name, values in {"strikes": K, "vols": quotes, "forward": F, "expiry": T}.items():
        refuse(name, values, ~np.greater(values, 0), "above zero")
    if (different := np.unique(K).size) < 5:
        raise ValueError(f"strikes must hold 5 or more different quoted strikes, got {different}")
    k = np.log(K / F)
    (atm_vol,) = scalars(vol=quotes[np.argmin(np.abs(k))])
    stdev = atm_vol * np.sqrt(T)

    def smile(x: Array) -> SVI:
        """Any x gives a positive variance, and x = 0 the mild symmetric smile."""
        lowest, s = stdev**2 * np.exp(x[0]), stdev * np.exp(x[1])
        left, right = min(stdev, 1) / 4 * np.exp(x[2:4])
        a, b = lowest - s * np.sqrt(left * right), (left + right) / 2
        return SVI(a, b, (right - left) / (right + left), stdev * x[4], s, F, T)

    def misses(x: Array) -> Array:
        return (np.sqrt(smile(x).total_variance(k) / T) - quotes) / (atm_vol * np.sqrt(k.size))

    for pull in PULLS:
        fitted = SVI(*map(float, vars(smile(_minimise(misses, pull))).values()))
        if fitted.is_arbitrage_free():
            return fitted
    raise ValueError(f"vols must be near a smile with no arbitrage, got {quotes!r:.60}")


def _minimise(misses: Callable[[Array], Array], pull: float) -> Array:
    """Minimise |misses(x)|² + |pull · x|², to nearly full precision in x."""
    from scipy.optimize import least_squares, root  # slow to import, and seldom needed

    def residuals(x: Array) -> Array:
        return np.concatenate([misses(x), pull * x])

    def jacobian(x: Array) -> Array:
        """A step in the imaginary direction differentiates without cancellation."""
        return np.transpose([residuals(x + 1e-30j * unit).imag for unit in np.eye(5)]) / 1e-30

    rough = least_squares(residuals, np.zeros(5), jacobian, bounds=(-12, 12), gtol=1e-14).x
    # A sum of squares locates its minimum to half the digits; its gradient's zero gives them all.
    with np.errstate(all="ignore"):
        exact = root(lambda x: jacobian(x).T @ residuals(x), rough, tol=1e-13).x
    return exact if np.abs(exact - rough).max() < 0.1 else rough
