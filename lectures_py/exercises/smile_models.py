"""Self-checks for "Models of the smile"."""

from typing import Any

import numpy as np
from scipy.optimize import brentq, least_squares

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip

K_90 = np.log(0.9)  # ln(K/F) at the level 90


def _local_vol_of_power_skew() -> float:
    smile = lp.power_skew(-1)
    return lp.local_volatility(lambda strikes, expiry: smile(strikes), 100)(90, 0)


def _ruin_call(spot: float, strike: float, expiry: float, vol: float, intensity: float) -> float:
    return lp.merton_price(
        spot, strike, expiry, vol, jump_intensity=intensity, jump_log_mean=-50, jump_vol=0
    )


def _ruin_without_drift(
    spot: float, strike: float, expiry: float, vol: float, intensity: float
) -> float:
    return np.exp(-intensity * expiry) * lp.bs_price(spot, strike, expiry, vol)


def _ruin_without_survival(
    spot: float, strike: float, expiry: float, vol: float, intensity: float
) -> float:
    return lp.bs_price(spot * np.exp(intensity * expiry), strike, expiry, vol)


def _stock_hedge(response: float = 1) -> float:
    """The call's slope when v moves with the spot by `response` times its expected amount."""
    xi, rho, step = 0.7, -0.8, np.array([-1e-4, 1e-4])
    low, high = lp.heston_price(
        100 * (1 + step),
        100,
        1,
        v0=0.04 + response * rho * xi * step,
        kappa=2,
        theta=0.04,
        vol_of_vol=xi,
        rho=rho,
    )
    return (high - low) / (100 * np.ptp(step))


def _tree_ends(beta: float = -0.5, *, by_probability: bool = True) -> list[float]:
    """The top and bottom nodes of the implied tree, each found by repricing its option."""
    smile = lp.power_skew(beta)

    def end(node: float, reached: float, kind: str, far: float) -> float:
        price = lp.bs_price(100, node, 1, smile(node), kind=kind)
        value = price / reached if by_probability else price
        return brentq(lambda x: (node - 100) / (x - 100) * abs(x - node) - value, node, far)

    call = lp.bs_price(100, 100, 0.5, smile(100))
    up = 100 * (100 + call) / (100 - call)
    rise = call / (up - 100)
    return [end(up, rise, "call", 1000), end(100**2 / up, 1 - rise, "put", 0)]


def _sabr_fit(*, sign: float = 1, correction: float = 1, at_spot: bool = False) -> list[float]:
    """σ₀, ξ and ρ of Hagan's formula for the S&P 500. Each keyword makes one mistake."""
    market = lp.sp500_table()
    k = np.log(market.strikes / (market.spot if at_spot else market.forward))

    def errors(parameters: Any) -> Any:
        vol, xi, rho = parameters
        z = -sign * xi * k / vol
        x = np.arcsinh((z - rho) / np.sqrt(1 - rho**2)) + np.arctanh(rho)
        c = rho * xi * vol / 4 + (2 - 3 * rho**2) * xi**2 / 24
        return vol * (1 + correction * c * market.expiry) * z / x - market.vols

    bounds = [0.01, 0.01, -0.99], [0.5, 3, 0.99]
    return list(least_squares(errors, [0.16, 0.5, -0.5], bounds=bounds, gtol=1e-12).x)


QUESTIONS = [
    Number(
        "ex-power-skew-local-vol",
        asks="the local volatility (0.2 for 20%), to four decimals",
        expected=_local_vol_of_power_skew,
        tolerance=1e-4,
        hint="The slope of Σ in k is βΣ, and every term with a factor T vanishes.",
        slips=[
            Slip(lambda: 0.2 / 0.9, "That is the implied volatility at 90, and not the local one."),
            Slip(
                lambda: 0.2 * (1 - 2 * K_90),
                "That is the tangent at the money, and 90 is too far away for it.",
            ),
            Slip(
                lambda: 0.2 * (1 + 2 * (1 - 0.9)),
                "Twice the smile's slope holds only at the money, and 90 is too far away for it.",
            ),
            Slip(
                lambda: 0.2 / 0.9 / (1 - K_90),
                "Check the sign of kΣ′/Σ: both k and β are negative here.",
            ),
            Slip(
                lambda: 0.2 / 0.9 / (1 + K_90) ** 2,
                "The formula gives the variance, so take the root of its denominator too.",
            ),
        ],
    ),
    Function(
        "ex-jump-to-ruin",
        signature="ruin_call(spot, strike, expiry, vol, intensity)",
        reference=_ruin_call,
        cases=[(100, 100, 1, 0.2, 0.02), (100, 70, 2, 0.3, 0.1), (50, 60, 0.5, 0.25, 0.5)],
        tolerance=1e-6,
        hint="Only the term with no jump is left. What is the compensator when J = 0?",
        slips=[
            Slip(_ruin_without_drift, "You have left out the compensator in the drift."),
            Slip(
                _ruin_without_survival, "That is the call's value if the stock is sure to survive."
            ),
        ],
    ),
    Number(
        "ex-heston-stock-hedge",
        asks="the number of shares, to three decimals",
        expected=_stock_hedge,
        tolerance=1e-3,
        hint="Split dZ into a multiple of dW and a part that is independent of it.",
        slips=[
            Slip(lambda: _stock_hedge(0), "That is ∂C/∂S, which keeps the variance fixed."),
            Slip(
                lambda: _stock_hedge(-1),
                "Your variance rises with the stock, but the correlation is negative.",
            ),
            Slip(
                lambda: _stock_hedge(2 * np.sqrt(0.04)),
                "You have differentiated by the volatility √v, but ξ moves the variance v.",
            ),
        ],
    ),
    Number(
        "ex-uncorrelated-smile",
        asks="the strike, to the nearest index point",
        expected=lambda: lp.sp500_table().forward,
        tolerance=1,
        hint="Given the path of v, the price is a Black–Scholes one. Compare k with −k.",
        slips=[
            Slip(
                lambda: lp.sp500_table().spot,
                "That is the spot, which ignores the risk-free rate and the dividends.",
            ),
        ],
    ),
    Number(
        "ex-implied-tree",
        asks="the top node and the bottom node, to one decimal",
        expected=_tree_ends,
        tolerance=0.1,
        hint="The call struck at the upper node pays only after two rises. Write the probability "
        "of each rise in terms of the nodes.",
        slips=[
            Slip(
                lambda: _tree_ends(by_probability=False),
                "You have left out the probability of reaching each half-year node.",
            ),
            Slip(
                lambda: _tree_ends(0),
                "You have priced every option at 20%, but each strike has its own volatility.",
            ),
            Slip(
                lambda: 100 * np.exp(np.array([2, -2]) * 0.2 * np.sqrt(0.5)),
                "Those nodes are for a constant volatility, and do not match the option prices.",
            ),
        ],
    ),
    Number(
        "ex-sabr-calibration",
        asks="σ₀, ξ and ρ, to three decimals",
        expected=_sabr_fit,
        tolerance=1e-3,
        hint="The formula gives implied volatilities, so subtract the quotes from it directly. "
        "T is market.expiry.",
        slips=[
            Slip(lambda: _sabr_fit(sign=-1), "Your z has ln(K/F), but the formula has ln(F/K)."),
            Slip(lambda: _sabr_fit(correction=0), "You have left out the factor 1 + cT."),
            Slip(lambda: _sabr_fit(at_spot=True), "You have used the spot, and not the forward."),
        ],
    ),
]
