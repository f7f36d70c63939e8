"""Static replication: a payoff built from a strip of options."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from matplotlib.ticker import LogLocator

import lectures_py as lp
from lectures_py.explorers._steering import steerable
from lectures_py.figures import (
    ARBITRAGE,
    FLAT,
    GUIDE,
    INK,
    MAIN,
    SECOND,
    Area,
    Band,
    Choice,
    Dots,
    Explorer,
    HLine,
    Line,
    Panel,
    Readout,
    Slider,
    VLine,
    nearest_stop,
    round_stops,
)

__all__ = ["any_payoff", "call_ladder", "moving_pivot"]


def spacing_slider(stops: Any, usual: float, start: float | None) -> Slider:
    """A slider for the distance between strikes. It starts near `usual` unless told."""
    if start is not None and start < stops[0] / 100:
        raise ValueError(f"spacing must be at least {stops[0] / 100:g}, got {start!r}")
    return Slider("spacing", "Spacing of strikes", stops, start or nearest_stop(stops, usual))


@steerable
def call_ladder(
    *,
    spot: float = 100,
    strike: float | None = None,
    beta: float = 0,
    count: int = 5,
    spacing: float | None = None,
    expiry: float = 1,
    vol: float = 0.2,
    rate: float = 0,
    dividend: float = 0,
) -> Explorer:
    """Evenly spaced calls that replicate the payoff S (S − K)⁺, and their cost on a power skew."""
    if count < 1 or count != int(count):
        raise ValueError(f"count must be a whole number, 1 or more, got {count!r}")
    K, counts = strike or spot, np.arange(1, max(int(count), 50) + 1)
    market: dict[str, Any] = {"expiry": expiry, "rate": rate, "dividend": dividend}
    step = float(f"{spot * vol * expiry**0.5 / 20 + max(spot - K, 0) / 100:.1g}")
    step = int(step) if step.is_integer() else step
    spacings = spacing_slider(step * np.array([1, 2, 5, 10, 20]), 5 * step, spacing)
    low, high = max(K - 20 * step, 0), K + 120 * step
    finals = np.r_[low, np.linspace(K, high, 61)]
    power = int(np.clip(np.log10(high * (high - K)) // 3, 0, 3))
    unit, ylabel = 1000**power, "Payoff" + ["", " (thousands)", " (millions)", " (billions)"][power]
    # In a wide market, a steep skew would make the distant calls cost far more than all the rest.
    betas = float(f"{min(0.1 / (vol * expiry**0.5), 0.5):.1g}") * np.linspace(-1, 1, 21)
    decimals = max(3 - int(np.log10(10 * spot * step)), 1)

    def growing_call(final: Any) -> Any:
        return final * np.maximum(final - K, 0)

    @cache
    def ladder(count: int, spacing: float) -> Any:
        """The first `count` calls. One more is solved for, since a lone strike has no spacing."""
        held = lp.replicate(growing_call, K + spacing * np.arange(count + 1), pivot=K)
        return replace(held, strikes=held.strikes[:-1], puts=held.puts[:-1], calls=held.calls[:-1])

    @cache
    def running_cost(beta: float, spacing: float) -> tuple[Any, Any]:
        """The cost of the first 1, 2, 3, ... calls, and whether each strike admits arbitrage."""
        smile, longest = lp.power_skew(beta, vol, spot), ladder(len(counts), spacing)
        costs = longest.calls * lp.smile_price(smile, spot, longest.strikes, **market)
        return np.cumsum(costs), lp.admits_arbitrage(smile, spot, longest.strikes, **market)

    def compute(beta: float, count: int, spacing: float) -> dict[str, Any]:
        held, (costs, arbitrage) = ladder(count, spacing), running_cost(beta, spacing)
        shown = held.strikes <= high
        corners = np.r_[low, held.strikes[shown], high]
        return {
            "target": (finals, growing_call(finals) / unit),
            "copy": (corners, held.payoff(corners) / unit),
            "quantities": (held.strikes[shown], held.calls[shown]),
            "costs": (counts, costs),
            "flat_costs": (counts, running_cost(0, spacing)[0]),
            "chosen": (count, costs[count - 1]),
            "arbitrage": (counts, arbitrage),
            "highest": held.strikes[-1],
            "cost": costs[count - 1],
        }

    def plain_ticks(ax: Any) -> None:
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
        ax.yaxis.set_major_formatter("{x:g}")
        ax.minorticks_off()

    payoffs = [Line("target", "contract", SECOND), Line("copy", "calls")]
    quantities = [Dots("quantities", "calls held", {**MAIN, "markersize": 3})]
    convergence = [
        Band("arbitrage", "arbitrage", ARBITRAGE),
        Line("flat_costs", "flat", FLAT),
        Line("costs", "skew"),
        Dots("chosen", drag="count"),
    ]
    scale: dict[str, Any] = {"yscale": "log", "decorate": plain_ticks}
    return Explorer(
        "call_ladder",
        compute,
        sliders=[
            Slider("beta", "Skew β", betas, beta, "+.2f"),
            Slider("count", "Number of strikes", [1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 40, 50], count),
            spacings,
        ],
        panels=[
            Panel("Stock price at expiry", (low, high), ylabel, None, payoffs),
            Panel("Strike K", (low, high), "Quantity", None, quantities, **scale),
            Panel("Number of strikes", (0, len(counts) + 1), "Cost today", None, convergence),
        ],
        readouts=[
            Readout("highest", "Highest strike", "g"),
            Readout("cost", "Cost", f".{decimals}f"),
        ],
        description="A strip of calls follows a curved payoff as far as its last strike. It holds "
        "many calls at the first strike, and equal amounts at the others. The cost rises with the "
        "number of strikes, and levels off.",
    )


@steerable
def moving_pivot(
    *,
    spot: float = 100,
    pivot: float | None = None,
    expiry: float = 1,
    vol: float = 0.2,
    rate: float = 0,
    dividend: float = 0,
) -> Explorer:
    """The payoff S²/spot as a tangent, puts and calls, and how the pivot divides its cost."""
    if pivot is not None and pivot <= 0:
        raise ValueError(f"pivot must be positive, got {pivot!r}")
    market: dict[str, Any] = {"expiry": expiry, "vol": vol, "rate": rate, "dividend": dividend}
    forward, stdev = spot * np.exp((rate - dividend) * expiry), vol * expiry**0.5
    reach = min(2 * stdev, 0.8) * forward
    stops = round_stops(forward - reach, forward + reach)
    slider = Slider("pivot", "Pivot A", stops, pivot or nearest_stop(stops, forward - reach / 2))
    pivots = np.array(slider.stops)
    low, high = max(pivots[0] - 1.5 * reach, 0), pivots[-1] + 1.5 * reach
    finals = np.linspace(low, high, 101)

    def square(final: Any) -> Any:
        return final**2 / spot

    @cache
    def parts(pivot: float) -> tuple[Any, ...]:
        """What the tangent, the puts and the calls cost. The pivot lies between two strikes."""
        near = pivot + reach / 80 * np.arange(-799.5, 800)
        far = near[-1] * np.exp(stdev * np.linspace(0, 6 + stdev, 400))
        held = lp.replicate(square, np.r_[near[near > 0], far], pivot=pivot)
        puts, calls = (lp.bs_price(spot, held.strikes, kind=k, **market) for k in ("put", "call"))
        straight = np.exp(-rate * expiry) * (held.bonds + held.forwards * (forward - pivot))
        return straight, held.puts @ puts, held.calls @ calls

    straight, puts, calls = np.transpose([parts(each) for each in slider.stops])

    def compute(pivot: float) -> dict[str, Any]:
        def tangent(final: Any) -> Any:
            return square(pivot) + 2 * pivot / spot * (final - pivot)

        below, above = np.r_[finals[finals < pivot], pivot], np.r_[pivot, finals[finals > pivot]]
        costs = dict(zip(["straight", "puts", "calls"], parts(pivot), strict=True))
        return {
            "curve": (finals, square(finals)),
            "tangent": (finals, tangent(finals)),
            "put_gap": (below, tangent(below), square(below)),
            "call_gap": (above, tangent(above), square(above)),
            "touch": (pivot, square(pivot)),
            "pivot": pivot,
            "total_curve": (pivots, straight + puts + calls),
            "straight_curve": (pivots, straight),
            "put_share": (pivots, straight, straight + puts),
            "call_share": (pivots, straight + puts, straight + puts + calls),
            "total": sum(costs.values()),
            **costs,
        }

    payoffs = [
        Area("put_gap", "puts", {**SECOND, "alpha": 0.35}),
        Area("call_gap", "calls"),
        Line("tangent", "bonds and forwards", INK),
        Line("curve"),
        Dots("touch", look=INK, drag="pivot"),
    ]
    shares = [
        Area("put_share", look={**SECOND, "alpha": 0.35}),
        Area("call_share"),
        Line("straight_curve", look=INK),
        Line("total_curve", "whole payoff"),
        VLine("pivot", "pivot", GUIDE),
    ]
    labels = {"straight": "Bonds and forwards", "puts": "Puts", "calls": "Calls", "total": "Total"}
    return Explorer(
        "moving_pivot",
        compute,
        sliders=[slider],
        panels=[
            Panel("Stock price at expiry", (low, high), "Payoff", None, payoffs),
            Panel("Pivot A", None, "Cost today", None, shares),
        ],
        readouts=[Readout(key, labels[key], ".2f" if reach >= 10 else ".4f") for key in labels],
        description="A parabola and its tangent at the pivot. Puts fill the gap on the left and "
        "calls on the right. Moving the pivot shifts cost between the three, and not the total.",
    )


@steerable
def any_payoff(
    *,
    payoff: str | Callable[[Any], Any] = "bell",
    spot: float = 100,
    spacing: float | None = None,
    expiry: float = 1,
    vol: float = 0.2,
    rate: float = 0,
    dividend: float = 0,
) -> Explorer:
    """A payoff replicated with evenly spaced puts and calls, at a flat volatility.

    `payoff` is a name from the menu, or your own function of the final price.
    """
    market: dict[str, Any] = {"expiry": expiry, "rate": rate, "dividend": dividend}
    stdev, drift = vol * expiry**0.5, (rate - dividend) * expiry
    size = spot * min(stdev, 0.3)
    menu: dict[str, Any] = {
        "bell": lambda x: 2 * size * np.exp(-(((x - spot) / size) ** 2)),
        "parabola": lambda x: (x - spot) ** 2 / (4 * size),
        "strangle": lambda x: np.maximum(abs(x - spot) - 0.75 * size, 0),
        "wave": lambda x: size * (1 + np.sin(2 * (x - spot) / size)),
        "digital": lambda x: size * np.heaviside(x - spot, 0.5),  # half, exactly on the jump
    }
    sliders: list[Any] = [spacing_slider(round_stops(size / 5, 1.2 * size, 21), size / 2, spacing)]
    if callable(payoff):
        menu = {"own": payoff}
    else:
        sliders.append(Choice("payoff", "Payoff", list(menu), payoff))
    low, high = spot - 3 * size, spot + 3 * size
    finals = np.union1d(np.linspace(low, high, 121), spot * np.array([0.99999, 1.00001]))
    # Strikes so close together, and so far out, that their copy stands for the contract itself.
    fine = spot * np.exp((abs(drift) + stdev * (5 + stdev)) * np.arange(-2000, 2001) / 2000)

    def cost(held: Any) -> Any:
        return held.value(lambda strikes: vol, spot, **market)

    @cache
    def contract(payoff: str) -> tuple[Any, Any]:
        exact = lp.replicate(menu[payoff], np.union1d(fine, finals), pivot=spot)
        return exact.payoff(finals), cost(exact)

    def compute(spacing: float, payoff: str = "own") -> dict[str, Any]:
        steps = np.arange(-(spot // spacing), min(fine[-1], 1000 * spot) / spacing)
        strikes = spot + spacing * steps[spot + spacing * steps > spacing / 100]
        held = lp.replicate(menu[payoff], strikes, pivot=spot)
        shown = (strikes >= low) & (strikes <= high)
        corners, (paid, value) = np.r_[low, strikes[shown], high], contract(payoff)

        def stems(quantities: Any) -> tuple[Any, Any]:
            return strikes[shown, None], np.outer(quantities[shown], [0, 1])

        return {
            "contract": (finals, paid),
            "copy": (corners, held.payoff(corners)),
            "strikes": (strikes[shown], held.payoff(strikes[shown])),
            "puts": stems(held.puts),
            "calls": stems(held.calls),
            "zero": 0,
            "largest": abs(held.puts + held.calls)[shown].max(),
            "cost": cost(held),
            "value": value,
        }

    payoffs = [
        Line("contract", "contract", INK),
        Line("copy", "portfolio"),
        Dots("strikes", look={**MAIN, "markersize": 3}),
    ]
    holdings = [
        HLine("zero", look=GUIDE),
        Line("puts", "puts", {**SECOND, "linewidth": 3}),
        Line("calls", "calls", {**MAIN, "linewidth": 3}),
    ]
    return Explorer(
        "any_payoff",
        compute,
        sliders=sliders,
        panels=[
            Panel("Stock price at expiry", (low, high), "Payoff", None, payoffs),
            Panel("Strike K", (low, high), "Options held", None, holdings),
        ],
        readouts=[
            Readout("largest", "Largest holding", ".3g"),
            Readout("cost", "Cost of the portfolio", ".5g"),
            Readout("value", "Value of the contract", ".5g"),
        ],
        description="A payoff, and a replicating portfolio that is straight between strikes. "
        "Options are bought where the payoff is convex, and sold where it is concave.",
    )
