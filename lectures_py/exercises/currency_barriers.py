"""Self-checks for "Barriers in the currency market"."""

from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import brentq

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip

_S, _R, _Q = 1.3465, 0.0294, 0.0346


def _yen_strike(delta: float = -0.25, vol: float = 0.115, **changes: Any) -> float:
    terms: dict[str, Any] = {"rate": 0.01, "dividend": 0.04} | changes
    return lp.strike_from_delta(delta, 160, 1, vol, **terms)


def _euro_touch(rate: float = _Q, dividend: float = _R) -> float:
    return lp.touch_price(1 / _S, 1 / 1.6, 1, 0.1825, paid="expiry", rate=rate, dividend=dividend)


def _dollar_touch() -> float:
    return lp.touch_price(_S, 1.6, 1, 0.1825, paid="expiry", rate=_R, dividend=_Q)


def _put_profit(
    dates: Any, rates: Any, vol: float, hedged: str = "put", year: int = 365, owed: int = 1
) -> float:
    left, strike = (dates[-1] - dates).astype(float) / year, rates[0]
    deltas = lp.bs_greeks(rates[:-1], strike, left[:-1], vol, kind=hedged).delta
    premium = lp.bs_price(strike, strike, left[0], vol, kind="put")
    return premium + deltas @ np.diff(rates) - owed * max(strike - rates[-1], 0)


def _case(currency: str, first: int, vol: float) -> tuple[Any, ...]:
    (dates, rates), month = lp.ecb_rates(currency), slice(first, first + 22)
    return dates[month], 100 * rates[month] / rates[first], vol


def _butterfly(own_strikes: bool = False, risk_reversal: float = -0.06) -> float:
    market: dict[str, Any] = {"spot": _S, "expiry": 1, "rate": _R, "dividend": _Q}
    quoted = lp.strike_from_delta([-0.25, 0.25], vol=0.192, **market)

    def excess(butterfly: float) -> float:
        smile = lp.smile_from_deltas(0.1825, risk_reversal, butterfly, **market)
        strikes = smile.strikes[::2] if own_strikes else quoted
        on_smile = lp.smile_price(smile, strike=strikes, **market)
        return np.sum(on_smile - lp.bs_price(strike=strikes, vol=0.192, **market))

    return 100 * brentq(excess, 0, 0.03)


QUESTIONS = [
    Number(
        "ex-yen-strike",
        asks="the put's strike in yen, to one decimal",
        expected=_yen_strike,
        tolerance=0.1,
        hint="Find the put's own volatility first. The euro is the foreign currency.",
        slips=[
            Slip(partial(_yen_strike, vol=0.1), "That uses the at-the-money volatility."),
            Slip(
                partial(_yen_strike, vol=0.095),
                "That uses the call's volatility. The risk reversal is the call's minus the put's.",
            ),
            Slip(
                partial(_yen_strike, convention="forward"),
                "That is for a forward delta. A spot delta has the factor exp(−qτ).",
            ),
            Slip(
                partial(_yen_strike, rate=0.04, dividend=0.01),
                "You have exchanged the two rates. The price is in yen, so r is the yen's rate.",
            ),
            Slip(partial(_yen_strike, 0.25), "That strike is above the forward, as a call's is."),
        ],
    ),
    Number(
        "ex-euro-one-touch",
        asks="the price in dollars, to four decimals",
        expected=lambda: _S * _euro_touch(),
        tolerance=1e-4,
        hint="Price it in euros, as a contract on the price of one dollar, and then convert.",
        slips=[
            Slip(_euro_touch, "That is the price in euros."),
            Slip(
                lambda: _S * _euro_touch(_R, _Q),
                "Seen from the euro, the domestic and the foreign rate change places.",
            ),
            Slip(
                lambda: _S * _dollar_touch(),
                "That values the euro at today's spot, but it is paid only after a rise.",
            ),
            Slip(
                lambda: 1.6 * _dollar_touch(),
                "That is right only with equal rates, since the euro is paid after the touch.",
            ),
        ],
    ),
    Function(
        "ex-hedge-a-history",
        signature="put_profit(dates, rates, vol)",
        reference=_put_profit,
        cases=[_case("USD", 0, 0.1), _case("JPY", 2500, 0.2), _case("CHF", 6000, 0.08)],
        tolerance=1e-3,
        hint="Start with the premium, hold the put's delta, and pay the put's payoff at the end.",
        slips=[
            Slip(partial(_put_profit, hedged="call"), "You have hedged with the call's delta."),
            Slip(
                partial(_put_profit, year=252),
                "These are calendar days, so a year has 365 of them and not 252.",
            ),
            Slip(
                partial(_put_profit, owed=0), "That is the hedge's wealth, before you pay the put."
            ),
        ],
    ),
    Number(
        "ex-steep-strangle",
        asks="the butterfly in volatility points, to two decimals",
        expected=_butterfly,
        tolerance=0.01,
        hint="The market strangle's strikes and price do not depend on the risk reversal.",
        slips=[
            Slip(lambda: 0.95, "That is the market strangle's quote, which a steep smile changes."),
            Slip(
                partial(_butterfly, own_strikes=True),
                "You have used the smile's 25-delta strikes. The market strangle has its own.",
            ),
        ],
    ),
]
