"""When a barrier is first touched in Heston's model, and what the variance is at that moment."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lectures_py.pricing._inputs import Array, check_heston, count, refuse, scalars
from lectures_py.pricing.numerics._heston_grid import Market, even_points, place_axes
from lectures_py.pricing.numerics._heston_steps import interpolation, stepper
from lectures_py.pricing.numerics.heston_barrier import heston_equation

__all__ = ["heston_touch"]

FEWEST_STEPS = 24


class Touch(NamedTuple):
    """The `dates` that bound the periods, some `variances`, and `prices` (periods × variances)."""

    dates: Array
    variances: Array
    prices: Array


def heston_touch(
    spot: float,
    barrier: float,
    expiry: float,
    *,
    v0: float,
    kappa: float,
    theta: float,
    vol_of_vol: float,
    rho: float,
    rate: float = 0,
    dividend: float = 0,
    periods: int = 12,
    points: int = 54,
) -> Touch:
    """Split the price of 1, paid at the first touch, by the date and by the variance then.

    The arguments are those of `heston_barrier_price`, each a single number. The barrier may lie on
    either side of the spot, and the time to `expiry` is cut into equal `periods`.

    Returns
    -------
    Touch
        ``touch.prices @ f(touch.variances)`` is, for each period, today's price of f(v) paid at a
        first touch in that period. The prices are weights for a smooth f: some may be negative.
        Their errors are of the order of 0.001 × f, so a period in which a touch is rarer than that
        says little.
    """
    model = dict(v0=v0, kappa=kappa, theta=theta, vol_of_vol=vol_of_vol, rho=rho)
    given = dict(spot=spot, barrier=barrier, expiry=expiry, **model, rate=rate, dividend=dividend)
    S, B, T, v0, kappa, theta, xi, rho, r, q = values = scalars(**given)
    check_heston(v0, kappa, theta, xi, rho)
    for name, value in ("spot", S), ("expiry", T), ("v0 + kappa × theta", v0 + kappa * theta):
        refuse(name, value, value == 0, "above zero")
    refuse("barrier", B, B == S, "above or below the spot")
    periods, nx = count("periods", periods, 1, 1000), even_points(points)
    dates = np.linspace(0, T, periods + 1)
    if np.isnan(values).any():
        return Touch(dates, np.full(nx // 2, np.nan), np.full((periods, nx // 2), np.nan))

    market = Market(T, kappa, theta, xi, rho, r, q)
    distance, variance = np.array([abs(np.log(S / B))]), np.array([v0])
    x, v = place_axes(market, distance, np.array([]), variance, nx)
    steps = -(-FEWEST_STEPS // periods)  # in each period
    step = stepper(heston_equation(market, x, v, 1 if S > B else -1, False), T / periods / steps)

    # Carry the state prices forwards. What reaches the barrier, the grid's first line, stays there.
    state_prices = interpolation(x, v, distance, variance).T.toarray()
    arrived = np.zeros((periods + 1, nx // 2))
    for period in range(periods):
        for _ in range(steps):
            state_prices = step(state_prices, True)
        arrived[period + 1] = state_prices[: nx // 2, 0]
    return Touch(dates, v.nodes, np.diff(arrived, axis=0))
