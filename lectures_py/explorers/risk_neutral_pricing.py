"""The change from the real-world to the risk-neutral measure, and the Greeks of a call."""

from typing import Any

import numpy as np

import lectures_py as lp
from lectures_py.explorers._steering import steerable
from lectures_py.figures import (
    FLAT,
    GUIDE,
    INK,
    SECOND,
    STRIKE,
    Area,
    Explorer,
    HLine,
    Line,
    Panel,
    Readout,
    Slider,
    VLine,
)

__all__ = ["call_greeks", "change_of_measure"]


@steerable
def change_of_measure(
    *,
    spot: float = 100,
    strike: float | None = None,
    expiry: float = 1,
    rate: float = 0.05,
    dividend: float = 0.02,
    drift: float = 0.15,
    vol: float = 0.2,
) -> Explorer:
    """The real-world and risk-neutral densities of the stock at expiry, and their ratio.

    The readouts price a call, whose strike is the spot unless it is given.
    """
    strike, root = strike or spot, np.sqrt(expiry)
    width = vol * root / 0.2
    levels = spot * np.geomspace(0.4**width, min(2**width, 4), 129)
    nodes, node_weights = np.polynomial.legendre.leggauss(200)

    def compute(drift: float, vol: float) -> dict[str, Any]:
        price_of_risk = (drift + dividend - rate) / vol

        def real(final: Any) -> Any:
            return lp.lognormal_density(final, spot, expiry, vol, rate=drift)

        def weight(final: Any) -> Any:
            W = (np.log(final / spot) - (drift - vol**2 / 2) * expiry) / vol
            return np.exp(-price_of_risk * W - price_of_risk**2 * expiry / 2)

        # Gauss–Legendre in ln(S_T / S) from the strike up, so that each average is a real integral.
        reach = (max(abs(drift), abs(rate - dividend)) + vol**2) * expiry + 9 * vol * root
        low = np.clip(np.log(strike / spot), -reach, reach)
        finals = spot * np.exp(low + (reach - low) * (nodes + 1) / 2)
        paid = np.exp(-rate * expiry) * np.maximum(finals - strike, 0)
        discounted_payoffs = paid * finals * (reach - low) / 2 * node_weights
        return {
            "real": (levels, 100 * real(levels)),
            "neutral": (levels, 100 * real(levels) * weight(levels)),
            "weight": (levels, weight(levels)),
            "one": 1,
            "price_of_risk": price_of_risk,
            "plain": discounted_payoffs @ real(finals),
            "weighted": discounted_payoffs @ (real(finals) * weight(finals)),
        }

    def plain_ticks(ax: Any) -> None:
        _, steepest = compute(0.2, 0.75 * vol)["weight"]
        ax.locator_params(axis="y", subs=[1] if steepest.max() > 30 else [1, 2, 5])
        ax.yaxis.set_major_formatter("{x:g}")
        ax.minorticks_off()

    across = "Stock price at expiry", None
    densities = [
        Area("neutral"),
        Line("neutral", "risk-neutral"),
        Line("real", "real-world", SECOND),
    ]
    ratio = [HLine("one", look=GUIDE), Line("weight", "Radon–Nikodym derivative", INK)]
    return Explorer(
        "change_of_measure",
        compute,
        sliders=[
            Slider("drift", "Drift μ", np.linspace(-0.1, 0.2, 31), drift, ".0%"),
            Slider("vol", "Volatility σ", vol * np.linspace(0.75, 2, 6), vol, ".0%"),
        ],
        panels=[
            Panel(*across, "Density (% per unit)", (0, None), densities),
            Panel(
                *across,
                "Risk-neutral ÷ real-world",
                None,
                ratio,
                yscale="log",
                decorate=plain_ticks,
            ),
        ],
        readouts=[
            Readout("price_of_risk", "Market price of risk λ", ".2f"),
            Readout("plain", "Call, plain average", ".4f"),
            Readout("weighted", "Call, weighted average", ".4f"),
        ],
        description="The real-world density slides with the drift while the risk-neutral density "
        "stays still. Their ratio, the Radon–Nikodym derivative, falls as the stock price rises "
        "when the drift is high.",
    )


@steerable
def call_greeks(
    *,
    spot: float | None = None,
    strike: float | None = None,
    rate: float = 0.05,
    dividend: float = 0.02,
    weeks: float = 26,
    vol: float = 0.2,
) -> Explorer:
    """The value, delta, gamma and vega of a call against the spot, as its expiry approaches.

    The readouts are at `spot`. If one of spot and strike is given, the other equals it.
    """
    strike = strike or spot or 100
    spot = spot or strike
    low, high = strike * max(1 - 2 * vol, 0.05), strike * (1 + 2 * vol)
    spots = np.linspace(min(low, spot), max(high, spot), 161)
    carry: dict[str, Any] = {"rate": rate, "dividend": dividend}

    def compute(weeks: float, vol: float) -> dict[str, Any]:
        terms = strike, weeks / 52, vol
        curves, today = lp.bs_greeks(spots, *terms, **carry), lp.bs_greeks(spot, *terms, **carry)
        return {
            "value": (spots, lp.bs_price(spots, *terms, **carry)),
            "payoff": (spots, np.maximum(spots - strike, 0)),
            "strike": strike,
            **{name: (spots, getattr(curves, name)) for name in ("delta", "gamma", "vega")},
            **{f"{name}_today": value for name, value in today._asdict().items()},
        }

    across, dotted = ("Spot S", None), VLine("strike", look=STRIKE)
    value = [Line("payoff", "payoff", FLAT), VLine("strike", "strike", STRIKE), Line("value")]
    return Explorer(
        "call_greeks",
        compute,
        sliders=[
            Slider("weeks", "Weeks left", np.arange(2, 53, 2), weeks),
            Slider("vol", "Volatility σ", vol * np.linspace(1, 2, 5), vol, ".0%"),
        ],
        panels=[
            Panel(*across, "Value", None, value),
            Panel(*across, "Delta", None, [dotted, Line("delta")]),
            Panel(*across, "Gamma", None, [dotted, Line("gamma")]),
            Panel(*across, "Vega", None, [dotted, Line("vega")]),
        ],
        readouts=[
            Readout("delta_today", f"Delta at {spot:g}"),
            Readout("gamma_today", f"Gamma at {spot:g}", ".4f" if strike < 500 else ".6f"),
            Readout("vega_today", f"Vega at {spot:g}", ".2f" if strike > 20 else ".4f"),
        ],
        description="Four panels against the spot. The call's value is a curve above its payoff, "
        "delta rises from 0 to nearly 1, and gamma and vega each have a peak near the strike.",
    )
