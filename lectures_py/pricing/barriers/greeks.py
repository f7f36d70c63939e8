"""The Greeks of barrier options, by differentiating the rule of images exactly.

Each part of the price gives five rows: V, S ∂V/∂S, S² ∂²V/∂S², vega and rho. Theta then follows
from the Black–Scholes equation.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from lectures_py.pricing._black import vanishing_ratio
from lectures_py.pricing._inputs import Array, numbers, result
from lectures_py.pricing.barriers._careful_single import Probability, by_images, from_image, legs
from lectures_py.pricing.barriers._contract import Contract, Piece, evaluate
from lectures_py.pricing.barriers._log_paths import ends_beyond, image_log_bell
from lectures_py.pricing.barriers._rebates import certain_hit_time, certain_rebate, hit_terms
from lectures_py.pricing.black_scholes import Greeks, black_scholes_greeks

__all__ = ["barrier_greeks"]

ROOT_NUDGE = 1e-10


def barrier_greeks(
    spot: ArrayLike,
    strike: ArrayLike,
    barrier: ArrayLike,
    expiry: ArrayLike,
    vol: ArrayLike,
    *,
    barrier_type: str,
    rebate: ArrayLike = 0,
    rate: ArrayLike = 0,
    dividend: ArrayLike = 0,
    kind: str = "call",
) -> Greeks:
    """Differentiate `barrier_price`, whose arguments and units it shares.

    Returns
    -------
    Greeks
        Per unit and per year, as in `bs_greeks`, and right however near the barrier. On or beyond
        it they are the knocked contract's: zero for a knock-out, the vanilla's for a knock-in.
    """
    contract = dict(spot=spot, strike=strike, barrier=barrier, expiry=expiry, vol=vol)
    arguments = numbers(**contract, rebate=rebate, rate=rate, dividend=dividend)
    rows = evaluate(_random_greeks, _certain_greeks, arguments, barrier_type, kind)
    return Greeks(*map(result, rows))


def _random_greeks(c: Contract) -> Array:
    return _greeks(c, by_images(c, _value, _image, _paid_at_hit))


def _greeks(c: Contract, rows: Array) -> Array:
    V, slope, curve, vega, rho = rows
    theta = c.r * V - (c.r - c.q) * slope - c.sigma**2 / 2 * curve
    gamma = vanishing_ratio(vanishing_ratio(curve, c.S), c.S)
    return _rows(c, vanishing_ratio(slope, c.S), gamma, vega, theta, rho)


def _rows(c: Contract, *rows: ArrayLike) -> Array:
    stacked = np.empty((len(rows), *c.shape))
    for index, row in enumerate(rows):
        stacked[index] = row
    return stacked


def _value(
    c: Contract,
    payoff: list[Piece],
    probability: Probability = ends_beyond,
    shift: Array | float = 0.0,
) -> Array:
    """Differentiate a European payoff, from the spot or (holding the weight fixed) its image."""
    total = np.zeros((3, *c.shape))
    for piece in payoff:
        shares, cash = legs(c, piece, probability)
        jump = piece.shares * piece.edge + piece.cash
        d2 = (shift + c.drift - piece.level) / c.stdev
        bell = np.exp(image_log_bell(shift, piece.level, c.drift, c.stdev)) / np.sqrt(2 * np.pi)
        density = piece.side * c.discount * bell / c.stdev
        total[0] += shares + cash
        total[1] += shares + jump * density
        total[2] -= density * (piece.cash + jump * d2 / c.stdev)
    V, slope, curve = total
    # For any European payoff, vega is σT S²Γ and rho is T (SΔ - V).
    return _rows(c, V, slope, curve, c.sigma * c.T * curve, c.T * (slope - V))


def _image(c: Contract, payoff: list[Piece]) -> Array:
    """Differentiate (S/B)^p V(B²/S) by the product rule; p = 2α depends on σ and r too."""
    V, slope, curve, vega, rho = _value(c, payoff, from_image(c), 2 * c.barrier_level)
    x, p = -c.barrier_level, 1 - 2 * (c.r - c.q) / c.sigma**2
    return _rows(
        c,
        V,
        p * V - slope,
        (p - 1) * (p * V - 2 * slope) + curve,
        vega + V * x * 2 * (1 - p) / c.sigma,
        rho - V * x * 2 / c.sigma**2,
    )


def _paid_at_hit(c: Contract) -> Array:
    """Differentiate the sum of two terms exp(kh) N(z), where ½ σ²T k² - mk - rT = 0."""
    s, rT = c.stdev, c.r * c.T
    # Where the two exponents meet, vega and rho are 0/0. The value is smooth there, so step aside.
    meet = np.abs((c.drift / s) ** 2 + 2 * rT) < ROOT_NUDGE
    h, m, g, (k1, k2), (A1, A2), log_bell = hit_terms(c, rT + ROOT_NUDGE * meet)
    density = np.exp(log_bell) / (s * np.sqrt(2 * np.pi))
    by_h = k1 * A1 + k2 * A2 - 2 * density
    by_h_twice = k1**2 * A1 + k2**2 * A2 + 2 * density * (h - 2 * m) / s**2
    with np.errstate(invalid="ignore"):  # dividing by a complex NaN warns
        reach = h / g
    by_rT = reach * (A1 - A2)
    by_m = reach * (k1 * A1 - k2 * A2)
    by_s = 2 * h * density / s - s * reach * (k1**2 * A1 - k2**2 * A2)
    slope = c.side * by_h
    vega = by_s * np.sqrt(c.T) + by_m * c.side * c.sigma * c.T
    rho = c.T * (by_rT - c.side * by_m)
    return _rows(c, *map(np.real, (A1 + A2, slope, by_h_twice - slope, vega, rho)))


def _certain_greeks(c: Contract) -> Array:
    vanilla = _rows(c, *black_scholes_greeks(c.S, c.K, c.T, c.sigma, c.r, c.q, c.sign))
    option = np.where(c.certain_hit() == c.knocks_out, 0.0, vanilla)
    if not c.rebate.any():
        return option
    V = certain_rebate(c)
    if not c.knocks_out:
        return option + _rows(c, 0, 0, 0, c.r * V, -c.T * V)
    # A hit still to come, at τ = ln(B/S)/(r - q), makes the rebate a power of the spot.
    tau = certain_hit_time(c)
    power = vanishing_ratio(c.r * (tau > 0), c.r - c.q)
    delta = vanishing_ratio(power * V, c.S)
    gamma = vanishing_ratio((power - 1) * delta, c.S)
    return option + _rows(c, delta, gamma, 0, 0, (power - 1) * tau * V)
