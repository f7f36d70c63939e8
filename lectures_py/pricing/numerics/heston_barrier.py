"""Barrier options in Heston's model, by finite differences in the spot and the variance."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from lectures_py.pricing._inputs import Array, Result, check_heston, kind_sign, numbers, result
from lectures_py.pricing._slips import no_unit_warnings
from lectures_py.pricing.barriers._contract import barrier_terms
from lectures_py.pricing.models.heston import heston_price
from lectures_py.pricing.numerics._heston_batches import Batch, price_in_batches
from lectures_py.pricing.numerics._heston_grid import Axis, Market, place_axes
from lectures_py.pricing.numerics._heston_steps import Term, values_today

__all__ = ["heston_barrier_price"]


def heston_barrier_price(
    spot: ArrayLike,
    strike: ArrayLike,
    barrier: ArrayLike,
    expiry: ArrayLike,
    *,
    barrier_type: str,
    v0: ArrayLike,
    kappa: ArrayLike,
    theta: ArrayLike,
    vol_of_vol: ArrayLike,
    rho: ArrayLike,
    rebate: ArrayLike = 0,
    rate: ArrayLike = 0,
    dividend: ArrayLike = 0,
    kind: str = "call",
    points: int | None = None,
) -> Result:
    """Price a call or put with one barrier, watched continuously, in Heston's model.

    The contract is that of `barrier_price`, and the model that of `heston_price`. A one-touch that
    pays 1 at the hit is a knock-out put with ``strike=0, rebate=1``; the knock-in is a no-touch.

    Parameters
    ----------
    points : int, optional
        One fixed grid, of this many spots (16 to 300, rounded up to even) and half as many
        variances. By default the grid is refined until the price has settled.

    Returns
    -------
    float or array
        The price, in the currency of `spot`. By default it is within 0.1%, or a millionth of the
        spot if that is more (of the rebate, if the option pays nothing else). A warning says when
        the finest grid has not settled so far, as can happen with `rho` near ±1.

    Notes
    -----
    Contracts that differ only in spot, strike, barrier, rebate or `v0` share a grid, so an array of
    them is far quicker than a loop. The two agree to the accuracy above, not to the last digit.
    """
    side, knocks_out = barrier_terms(barrier_type)  # alive above the barrier (+1) or below (-1)
    sign = kind_sign(kind)
    model = dict(v0=v0, kappa=kappa, theta=theta, vol_of_vol=vol_of_vol, rho=rho)
    market = dict(rate=rate, dividend=dividend)
    contract = dict(spot=spot, strike=strike, barrier=barrier, expiry=expiry, rebate=rebate)
    arguments = numbers(**contract, **model, **market)
    check_heston(*arguments[5:10])
    with no_unit_warnings():
        vanilla = heston_price(spot, strike, expiry, **model, **market, kind=kind)

    def on_a_grid(batch: Batch, points: int) -> Array:
        option, cash = knock_out(batch, side, sign, knocks_out, points)
        return (option if knocks_out else batch.vanilla - option) + batch.rebate * cash

    return result(price_in_batches(on_a_grid, arguments, vanilla, barrier_type, kind, points))


def knock_out(batch: Batch, side: int, sign: int, at_hit: bool, points: int) -> tuple[Array, Array]:
    """Price the knock-out option, and a rebate of 1: paid at the hit, or at expiry if none.

    The grid measures the spot by x = |ln(S/B)| and money in units of B, so it suits any barrier.
    """
    x, v = place_axes(batch.market, *batch.distances(side), batch.v0, points)
    # A call above its barrier grows without limit. Counted in shares it is never more than 1.
    in_shares = side > 0 and sign > 0

    def payoffs(distances: Array, strikes: Array) -> Array:
        """A column for each strike, and a last one for the rebate."""
        S = np.exp(side * distances)[:, None]
        amounts = np.hstack([np.maximum(sign * (S - strikes), 0), np.full_like(S, not at_hit)])
        return amounts / S if in_shares else amounts

    strikes, column = np.unique(batch.K / batch.B, return_inverse=True)
    final = x.smoothed(lambda distances: payoffs(distances, strikes))
    final[0, :-1], final[0, -1] = 0, at_hit  # on the barrier, where the values never change

    equation = heston_equation(batch.market, x, v, side, in_shares)
    option, cash = values_today(equation, final, x, v, batch, side, column)
    unit = batch.S / batch.B if in_shares else 1
    return batch.B * unit * option, unit * cash


def heston_equation(market: Market, x: Axis, v: Axis, side: int, in_shares: bool) -> list[Term]:
    """Return the terms of ∂V/∂τ, each a coefficient and its derivatives in x and in v.

    With x = ln(S/B) they are

        ½v V_xx + (r − q − ½v) V_x + ρξv V_xv + ½ξ²v V_vv + κ(θ − v) V_v − rV.

    At v = 0 only the drifts are left, and they need no boundary condition, whatever Feller's says.
    At the far end of x the value no longer depends on the spot.
    """
    _, kappa, theta, xi, rho, r, q = market
    variance = v.nodes
    x_drift, v_drift, discount = r - q - variance / 2, kappa * (theta - variance), r
    if in_shares:  # the same equation, for V/S
        x_drift, v_drift, discount = x_drift + variance, v_drift + rho * xi * variance, q
    v_drift[-1] = min(v_drift[-1], 0)  # the variance may not leave the top of the grid
    return [
        (variance / 2, x.second, v.same),
        (side * x_drift, x.first_inside, v.same),
        (side * rho * xi * variance, x.first_inside, v.first_inside),
        (xi**2 * variance / 2, x.same, v.second),
        (v_drift, x.same, v.first),
        (-discount, x.same, v.same),
        # These two vanish as the grid is refined. They stop ripples where drift outruns diffusion.
        (-x.damping(x_drift[:, None], variance[:, None] / 2).T, x.fourth, v.same),
        (-v.damping(v_drift, xi**2 * variance / 2), x.same, v.fourth),
    ]
