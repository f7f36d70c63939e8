"""Many knock-out options under one local volatility, by finite differences, all at once."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_banded

from lectures_py.pricing._inputs import (
    Array,
    LocalVol,
    Result,
    choice,
    count,
    kind_sign,
    local_vol_at,
    numbers,
    refuse,
    require_function,
    result,
    scalars,
)
from lectures_py.pricing.numerics._pde_grid import cubic_weights, grid_extent, spread_nodes
from lectures_py.pricing.numerics.pde import DAMPED_STEPS, MOST_PER_STEP

__all__ = ["local_vol_knock_out"]


def local_vol_knock_out(
    spot: ArrayLike,
    strike: ArrayLike,
    barrier: ArrayLike,
    expiry: float,
    vol: LocalVol,
    *,
    barrier_type: str,
    rebate: ArrayLike = 0,
    rate: float = 0,
    dividend: float = 0,
    kind: str = "call",
    points: int = 400,
    steps: int = 100,
) -> Result:
    """Price knock-out calls or puts under the local volatility ``vol(spots, t)``.

    The contract is that of `barrier_price`, and the method that of `solve_pde`. Spots, strikes,
    barriers and rebates broadcast. Each contract has a grid of its own, but all step back together,
    so an array is far quicker than a loop.

    Parameters
    ----------
    barrier_type : {"down-out", "up-out"}
    points, steps : int
        Each grid's size in spot and in time. Doubling both divides the error by about four.

    Returns
    -------
    float or array
        The price, in the currency of `spot`.
    """
    require_function("vol", vol, "the spots and a time")
    up = choice("barrier_type", barrier_type, ("down-out", "up-out")) == "up-out"
    sign, (T, r, q) = kind_sign(kind), scalars(expiry=expiry, rate=rate, dividend=dividend)
    points, steps = count("points", points, 8, 100_000), count("steps", steps, 2, 100_000)
    terms = np.broadcast_arrays(*numbers(spot=spot, strike=strike, barrier=barrier, rebate=rebate))
    S, K, B, R = (each.ravel() for each in terms)
    refuse("spot", S, S == 0, "above zero")
    if (size := points * S.size) > MOST_PER_STEP:
        raise ValueError(f"points × contracts must be at most {MOST_PER_STEP:,}, got {size:,}")

    alive, unknown = S < B if up else S > B, np.isnan(S + K + B + R + T + r + q)
    prices = np.where(unknown, np.nan, np.where(alive, np.maximum(sign * (S - K), 0), R))
    if T > 0 and (live := alive & ~unknown).any():
        S, K, B, R = S[live], K[live], B[live], R[live]
        # One far edge serves all the grids. Each has its own barrier for the other edge.
        limits = (0, B.max()) if up else (B.min(), np.inf)
        low, high, scale = grid_extent(S.min() if up else S.max(), T, vol, r - q, *limits)
        nodes = spread_nodes(S, low if up else B, B if up else high, scale, points)
        values = smoothed_payoff(nodes, K[:, None], sign)
        values[:, -1 if up else 0] = R
        values = step_back(values, nodes, up, T, vol, r, q, steps)
        prices[live] = [
            sum(weight * row[node] for node, weight in cubic_weights(grid, today))
            for grid, row, today in zip(nodes, values, S, strict=True)
        ]
    return result(prices.reshape(terms[0].shape))


def smoothed_payoff(nodes: Array, strikes: Array, sign: int) -> Array:
    """Average the payoff over a cell around each node, so that a strike need not lie on one."""
    gain, half = sign * (nodes - strikes), np.gradient(nodes, axis=1) / 2
    return np.where(np.abs(gain) < half, (gain + half) ** 2 / (4 * half), np.maximum(gain, 0))


def step_back(
    values: Array, nodes: Array, up: bool, T: float, vol: LocalVol, r: float, q: float, steps: int
) -> Array:
    """Take the values from expiry to today by Crank–Nicolson. Each row is one contract's grid."""
    dates, half_step = np.r_[:DAMPED_STEPS, DAMPED_STEPS : 2 * steps + 1 : 2], T / steps / 2
    inner, far, near = nodes[:, 1:-1], 0 if up else -1, 1 if up else -2
    fall, rise = 1 - nodes[:, :-2] / inner, nodes[:, 2:] / inner - 1
    least_variance = np.maximum((r - q) * rise, (q - r) * fall)  # any less and it oscillates
    # At the far edge the claim is so many shares, which pay q, and so much cash, which earns r.
    shares = nodes[:, far] * (values[:, near] - values[:, far]) / (nodes[:, near] - nodes[:, far])
    cash = values[:, far] - shares

    # Laid end to end, the grids make one tridiagonal system, in which no edge has a neighbour.
    above, middle, below = bands = np.zeros((3, *nodes.shape))
    middle += 1
    for n in range(len(dates) - 1):
        t = T - half_step * (dates[n] + dates[n + 1]) / 2
        sigma = local_vol_at(vol, inner.ravel(), t).reshape(inner.shape)
        variance = np.maximum(sigma**2, least_variance)
        below[:, :-2] = -half_step * (variance - (r - q) * rise) / (fall * (fall + rise))
        above[:, 2:] = -half_step * (variance + (r - q) * fall) / (rise * (fall + rise))
        middle[:, 1:-1] = 1 + half_step * r - below[:, :-2] - above[:, 2:]
        known, left = values.copy(), half_step * (dates[n] + 1)
        known[:, far] = shares * np.exp(-q * left) + cash * np.exp(-r * left)
        halfway = solve_banded((1, 1), bands.reshape(3, -1), known.ravel()).reshape(nodes.shape)
        values = halfway if n < DAMPED_STEPS else 2 * halfway - values
    return values
