"""Dupire's forward equation on a grid of strikes, solved so that no step can create an arbitrage.

Measure strikes x = K / F and undiscounted calls c in units of the forward. Then

    ∂c/∂T = ½ σ(x, T)² x² ∂²c/∂x²,    c(x, 0) = max(1 − x, 0).

An implicit step, however long, turns convex calls into calls that are higher and still convex
(Andreasen and Huge). So no calendar spread or butterfly on the grid has a negative price. Between
the nodes the price is the cubic B-spline with these calls as its coefficients. That is a moving
average of them with positive weights, and it keeps both properties at every strike.
"""

from typing import Any

import numpy as np
from scipy.linalg.lapack import dpttrf as factor_tridiagonal
from scipy.linalg.lapack import dpttrs as solve_factored

from lectures_py.pricing._black_inverse import implied_stdev
from lectures_py.pricing._inputs import Array

SPACING = 0.05  # of the nodes, in asinh(ln x / scale)
REACH = 25.0  # of the grid, in ln x
IDLE = 3  # nodes at each end with no time value, so that the spline lands smoothly on the payoff
LOG_TRACE = -460.0  # 1e-200 of a fat-tailed law is mixed in, so that no option is worth nothing


class StrikeGrid:
    """Strikes x that are evenly spaced within `scale` of the forward, and thin out beyond."""

    def __init__(self, scale: float) -> None:
        last = int(np.arcsinh(REACH / scale) / SPACING) + IDLE
        knots = np.exp(scale * np.sinh(SPACING * np.arange(-last, last + 1)))
        # With each node at the mean of three knots, the spline reproduces a straight line.
        nodes = (knots[1:-3] + knots[2:-2] + knots[3:-1]) / 3
        middle = nodes[nodes.size // 2]
        self._knots, self._nodes = knots / middle, nodes / middle
        self.x = self._nodes[IDLE:-IDLE]
        self._gaps = np.diff(self._nodes)[IDLE - 1 : 1 - IDLE]

    def march(self, values: Array, vols: Array, years: float, steps: int) -> list[Array]:
        """Return the time values c − max(1 − x, 0), now and after each of `steps` equal steps.

        A step solves inertia × (new − old) = the change in the new calls' slope at each node.
        """
        inertia, factors = self._system(vols, years / steps)
        kink, history = self.x == 1, [values]  # the payoff's slope changes by 1 at the forward
        for _ in range(steps):
            history.append(solve_factored(*factors, inertia * history[-1] + kink)[0])
        return history

    def march_slopes(
        self, slopes: Array, history: list[Array], vols: Array, years: float, shapes: Array
    ) -> Array:
        """Differentiate a `march`, with a column for each parameter.

        `slopes` are the derivatives of its first values, and `shapes` those of ln `vols` by the
        last few parameters.
        """
        inertia, factors = self._system(vols, years / (len(history) - 1))
        slopes, shapes = np.array(slopes, order="F"), np.asfortranarray(shapes)
        for change in np.diff(history, axis=0):
            slopes[:, -shapes.shape[1] :] += 2 * change[:, None] * shapes
            slopes *= inertia[:, None]
            slopes = solve_factored(*factors, slopes, overwrite_b=True)[0]
        return slopes

    def spline(self, values: Array, k: Array) -> Array:
        """Return the B-spline whose coefficients are `values`, at the log strikes k."""
        idle = np.zeros((IDLE, *values.shape[1:]))
        return self._spline(np.concatenate([idle, values, idle]), k)

    def implied(self, values: Array, k: Array, expiry: float) -> Array:
        """Return the implied σ√T at the log strikes k, from the time values at the nodes."""
        payoffs = np.maximum(np.outer(self._nodes - 1, [1, -1]), 0)
        blurred = np.where(k < 0, *self._spline(payoffs, k).T)  # the spline rounds off the kink
        with np.errstate(divide="ignore"):
            log_price = np.log(self.spline(values, k) + blurred) - np.minimum(k, 0)
        trace = LOG_TRACE + np.log(expiry) - np.logaddexp(0, np.abs(k))  # the call 1 / (1 + x)
        log_price = np.minimum(np.logaddexp(log_price, trace), -1e-15)
        return implied_stdev(np.abs(k), log_price, np.ones_like(k))

    def _system(self, vols: Array, dt: float) -> tuple[Array, Any]:
        below, above = self._gaps[:-1], self._gaps[1:]
        inertia = (below + above) / ((vols * self.x) ** 2 * dt)
        return inertia, factor_tridiagonal(inertia + 1 / below + 1 / above, -1 / above[:-1])[:2]

    def _spline(self, coefficients: Array, k: Array) -> Array:
        from scipy.interpolate import BSpline  # slow to import, and seldom needed

        x = np.clip(np.exp(np.minimum(k, 2 * REACH)), self._knots[3], self._knots[-4])
        return BSpline.construct_fast(self._knots, np.ascontiguousarray(coefficients), 3)(x)
