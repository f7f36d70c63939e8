"""Self-checks for "How the smile behaves"."""

import numpy as np
from scipy.optimize import brentq

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip
from lectures_py.pricing._inputs import Array, Smile


def _collar_strike(smile: Smile, spot: float, put_strike: float, expiry: float) -> float:
    put = lp.smile_price(smile, spot, put_strike, expiry, kind="put")
    return brentq(lambda strike: lp.smile_price(smile, spot, strike, expiry) - put, spot, 2 * spot)


def _collar_at_the_puts_vol(smile: Smile, spot: float, put_strike: float, expiry: float) -> float:
    flat = lp.power_skew(0, float(smile(put_strike)))
    return _collar_strike(flat, spot, put_strike, expiry)


def _collar_with_a_flat_call(smile: Smile, spot: float, put_strike: float, expiry: float) -> float:
    put = lp.smile_price(smile, spot, put_strike, expiry, kind="put")
    return brentq(lambda K: lp.bs_price(spot, K, expiry, smile(spot)) - put, spot, 2 * spot)


def _collar_without_a_skew(smile: Smile, spot: float, put_strike: float, expiry: float) -> float:
    return _collar_strike(lp.power_skew(0, float(smile(spot))), spot, put_strike, expiry)


def _put_markups() -> Array:
    expiries = np.array([0.25, 2])
    skewed = lp.smile_price(lp.power_skew(-1), 100, 80, expiries, kind="put")
    return np.asarray(skewed / lp.bs_price(100, 80, expiries, 0.2, kind="put"))


QUESTIONS = [
    Number(
        "ex-forward-volatility",
        asks="the two volatilities as a list (0.2 for 20%), to three decimals",
        expected=lambda: np.sqrt([(0.2**2 - 0.3**2 * 0.25) / 0.75, 0.3**2 * 0.25]),
        tolerance=1e-3,
        hint="Variance times time adds up over periods. Volatility does not.",
        slips=[
            Slip(
                lambda: [(0.2 - 0.3 * 0.25) / 0.75, 0.3 * 0.25],
                "You have averaged the volatilities over time, and not their squares.",
            ),
            Slip(
                lambda: np.sqrt([0.2**2 - 0.3**2 * 0.25, 0.3**2 * 0.25]),
                "The first is not yet an annual rate: its variance builds up in nine months.",
            ),
            Slip(
                lambda: [(0.2**2 - 0.3**2 * 0.25) / 0.75, 0.3**2 * 0.25],
                "Those are variances, and the question asks for volatilities.",
            ),
        ],
    ),
    Number(
        "ex-leverage-limit",
        asks="the debt per share, to the nearest unit",
        expected=lambda: brentq(lambda debt: debt / (2 * (100 + debt)) - 0.4, 0, 1e4),
        tolerance=1,
        hint="The denominator is the firm's assets, which are the share price plus the debt.",
        slips=[
            Slip(
                lambda: 100 * 0.4 / (1 - 0.4),
                "You have left out the half: a smile is half as steep as its local volatility.",
            ),
            Slip(lambda: 100 * 2 * 0.4, "You have measured the debt against the share alone."),
            Slip(lambda: 100 / (1 - 2 * 0.4), "That is the firm's assets, and not its debt."),
        ],
    ),
    Function(
        "ex-zero-cost-collar",
        signature="collar_strike(smile, spot, put_strike, expiry)",
        reference=_collar_strike,
        cases=[
            (lp.power_skew(0), 100, 90, 1),
            (lp.power_skew(-2), 100, 85, 0.5),
            (lp.power_skew(-1, 0.15, 2000), 2000, 1800, 2),
        ],
        tolerance=0.01,
        hint="Solve for the strike, and let the call's volatility change with each strike you try.",
        slips=[
            Slip(_collar_at_the_puts_vol, "You have priced the call at the put's volatility."),
            Slip(_collar_with_a_flat_call, "You have priced the call at the spot's volatility."),
            Slip(_collar_without_a_skew, "You have priced both options at the spot's volatility."),
        ],
    ),
    Number(
        "ex-skew-markup",
        asks="the two ratios as a list, the three-month one first, to one decimal",
        expected=_put_markups,
        tolerance=0.06,
        hint='Use the readout "Put against flat". There, +50% is a ratio of 1.5.',
        slips=[
            Slip(lambda: _put_markups() - 1, "Those are the increases, and not the ratios."),
            Slip(
                lambda: np.round(100 * (_put_markups() - 1)),
                "Those are the readouts' percentages, and not yet ratios.",
            ),
            Slip(
                lambda: [0.25 / 0.2] * 2, "That is the ratio of the volatilities, not the prices."
            ),
        ],
    ),
]
