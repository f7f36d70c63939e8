"""Semi-static hedges: what they pay, and what they are worth when the barrier is touched."""

from functools import cache
from typing import Any

import numpy as np

import lectures_py as lp
from lectures_py.explorers._steering import steerable
from lectures_py.explorers._upper_barrier import require_above
from lectures_py.figures import (
    BARRIER,
    FLAT,
    GUIDE,
    IMAGE,
    INK,
    MAIN,
    SECOND,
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

__all__ = ["hedge_on_barrier", "put_and_mirror", "unwind_error"]

SHARE_LEFT = np.linspace(0, 1, 41) ** 2  # of the option's life: values move fastest near expiry


def barriers_around(
    barrier: float | None, floor: float, stdev: float, reach: tuple[float, float], count: int
) -> Slider:
    """A slider that reaches between two multiples of the barrier's distance above `floor`.

    Unless the barrier is given, that distance is near 20%, or less if the stock moves little.
    """
    require_above(barrier, floor)
    gap = barrier - floor if barrier else 0.2 * floor * min(4 * stdev, 1)
    stops = round_stops(floor + reach[0] * gap, floor + reach[1] * gap, count)
    return Slider("barrier", "Barrier B", stops, barrier or nearest_stop(stops, floor + gap))


@steerable
def put_and_mirror(
    *,
    strike: float = 100,
    barrier: float | None = None,
    vol: float = 0.25,
    weeks: float = 52,
    rate: float = 0,
    dividend: float = 0,
) -> Explorer:
    """A put minus K/B calls struck at B²/K, against the spot, as expiry approaches.

    Unless it is given, the barrier is up to about 20% above the strike.
    """
    barriers = barriers_around(barrier, strike, vol, (0.5, 1.5), 11)
    ratio = barriers.stops[-1] / strike
    spots = strike * np.linspace(ratio**-0.85, ratio**2.07, 93)

    def compute(weeks: float, barrier: float, rate: float) -> dict[str, Any]:
        def legs(spot: Any, years: float) -> tuple[Any, Any]:
            terms: dict[str, Any] = {
                "expiry": years,
                "vol": vol,
                "rate": rate,
                "dividend": dividend,
            }
            calls = strike / barrier * lp.bs_price(spot, barrier**2 / strike, **terms)
            return lp.bs_price(spot, strike, kind="put", **terms), calls

        corners = np.array([spots[0], strike, barrier**2 / strike, spots[-1]])
        put, calls = legs(barrier, weeks / 52)
        return {
            "value": (spots, np.subtract(*legs(spots, weeks / 52))),
            "payoff": (corners, np.subtract(*legs(corners, 0))),
            "barrier": barrier,
            "touch": (barrier, put - calls),
            "put": put,
            "calls": calls,
            "net": put - calls,
        }

    marks = [
        Line("payoff", "at expiry", INK),
        VLine("barrier", "barrier", BARRIER),
        Line("value", "put minus calls"),
        Dots("touch"),
    ]
    return Explorer(
        "put_and_mirror",
        compute,
        sliders=[
            Slider("weeks", "Weeks left", np.arange(0, 53, 2), weeks),
            barriers,
            Slider("rate", "Rate r", [0, 0.05, 0.1], rate, ".0%"),
        ],
        panels=[Panel("Spot S", None, "Value of the hedge", None, marks)],
        readouts=[
            Readout("put", "Put, on the barrier", ".4f"),
            Readout("calls", "Calls, on the barrier", ".4f"),
            Readout("net", "Put minus calls", ".4f"),
        ],
        description="The value of the put minus the calls against the spot: a falling curve, with "
        "a dot where it meets the barrier.",
    )


@steerable
def hedge_on_barrier(
    *,
    spot: float = 100,
    strike: float | None = None,
    barrier: float | None = None,
    expiry: float = 1,
    vol: float = 0.25,
    rate: float = 0.05,
    dividend: float = 0,
    count: int = 9,
) -> Explorer:
    """The calls that hedge an up-and-out call, and their value with the stock on the barrier.

    Unless they are given, the strike is the spot and the barrier is up to about 20% above both.
    """
    strike = strike or spot
    barriers = barriers_around(barrier, max(spot, strike), vol * expiry**0.5, (0.5, 1.5), 21)
    ratio = barriers.stops[-1] / strike
    left, right = strike * ratio**-0.4, strike * ratio**2.13
    smile, time_left = lp.power_skew(0, vol), expiry * SHARE_LEFT
    decimals = 4 - int(np.floor(np.log10(strike)))  # a listed strike has five digits

    def compute(barrier: float, rate: float, count: int) -> dict[str, Any]:
        if count < 3 or count % 2 != 1:
            raise ValueError(f"count must be odd, to put a strike on the barrier: got {count:g}")
        carry: dict[str, Any] = {"rate": rate, "dividend": dividend}
        equivalent = lp.european_equivalent(
            lambda final: np.maximum(final - strike, 0),
            barrier,
            vol,
            barrier_type="up-out",
            **carry,
        )
        strikes = np.geomspace(strike, barrier**2 / strike, count).round(decimals)
        # The payoff jumps or bends at these, so they must not be rounded.
        strikes[[0, count // 2, -1]] = strike, barrier, barrier**2 / strike
        hedge = lp.replicate(equivalent, strikes, pivot=strikes[0])
        own_half = lp.replicate(lambda x: np.maximum(equivalent(x), 0), strikes, pivot=strikes[0])
        net, own = (held.value(smile, barrier, time_left, **carry) for held in (hedge, own_half))
        daily = hedge.value(smile, barrier, np.linspace(0, expiry, 253), **carry)

        alive = np.array([left, strike, barrier * (1 - 1e-8)])
        dead = np.r_[np.linspace(barrier * (1 + 1e-8), strikes[-1], 25), right]
        corners = np.r_[left, strikes, right]
        return {
            "contract": (alive, equivalent(alive)),
            "image": (dead, equivalent(dead)),
            "calls": (corners, hedge.payoff(corners)),
            "barrier": barrier,
            "own": (time_left, own),
            "mirrored": (time_left, net - own),
            "net": (time_left, net),
            "price": lp.barrier_price(
                spot, strike, barrier, expiry, vol, barrier_type="up-out", **carry
            ),
            "cost": hedge.value(smile, spot, expiry, **carry),
            "worst": np.abs(daily).max(),
        }

    payoffs = [
        VLine("barrier", "barrier", BARRIER),
        Line("calls", "hedge"),
        Line("contract", "cut-off call", SECOND),
        Line("image", "minus its image", IMAGE),
    ]
    values = [
        Line("own", "positive part", SECOND),
        Line("mirrored", "negative part", IMAGE),
        Line("net", "hedge"),
    ]
    return Explorer(
        "hedge_on_barrier",
        compute,
        sliders=[
            barriers,
            Slider("rate", "Rate r", np.linspace(0, 0.1, 5), rate, ".1%"),
            Slider("count", "Number of strikes", [5, 7, 9, 13, 21, 41], count, only_stops=True),
        ],
        panels=[
            Panel("Stock price at expiry", None, "Payoff", None, payoffs),
            Panel("Time left at the touch (years)", None, "Value on the barrier", None, values),
        ],
        readouts=[
            Readout("price", "Up-and-out call", ".4f"),
            Readout("cost", "Cost of the hedge", ".4f"),
            Readout("worst", "Furthest from zero on the barrier", ".4f"),
        ],
        description="The hedge's payoff is positive below the barrier and negative above it. With "
        "the stock on the barrier, the two parts have opposite values at every time.",
    )


@steerable
def unwind_error(
    *,
    spot: float = 100,
    strike: float | None = None,
    barrier: float | None = None,
    expiry: float = 1,
    vol: float = 0.25,
    beta: float = -0.5,
) -> Explorer:
    """The two-option hedge of an up-and-out put under a local volatility, with zero rates.

    `vol` is the local volatility at the spot. Unless they are given, the strike is the spot and
    the barrier is up to about 20% above both.
    """
    strike = strike or spot
    barriers = barriers_around(barrier, max(spot, strike), vol * expiry**0.5, (0.25, 2), 8)
    skews = Slider("beta", "Skew β", np.linspace(-0.75, 0.25, 21), beta, "+.2f")
    betas, time_left = np.array(skews.stops), expiry * SHARE_LEFT

    def local_vol(level: Any, beta: Any) -> Any:
        return vol * (level / spot) ** (2 * beta)

    def hedge_value(level: float, years: Any, barrier: float, beta: Any) -> Any:
        model = {"expiry": years, "vol": local_vol(level, beta), "elasticity": 1 + 2 * beta}
        calls = strike / barrier * lp.cev_price(level, barrier**2 / strike, **model)
        return lp.cev_price(level, strike, kind="put", **model) - calls

    @cache
    def model_price(barrier: float, beta: float) -> float:
        return lp.solve_pde(
            lambda final: np.maximum(strike - final, 0),
            spot,
            expiry,
            lambda levels, t: local_vol(levels, beta),
            upper_barrier=barrier,
            points=300,
            steps=60,
        ).price

    def compute(beta: float, barrier: float) -> dict[str, Any]:
        flat = lp.barrier_price(
            spot, strike, barrier, expiry, vol, barrier_type="up-out", kind="put"
        )
        cost, price = hedge_value(spot, expiry, barrier, beta), model_price(barrier, beta)
        prices = np.array([model_price(barrier, each) for each in betas])
        return {
            "zero": 0,
            "unwind": (time_left, hedge_value(barrier, time_left, barrier, beta)),
            "costs": (betas, hedge_value(spot, expiry, barrier, betas) - flat),
            "prices": (betas, prices - flat),
            "chosen": (beta, np.array([cost, price]) - flat),
            "flat": flat,
            "price": price,
            "cost": cost,
            "gap": cost - price,
        }

    # Solve for every barrier now, so that its slider never has to wait.
    ends = [compute(beta, level) for level in barriers.stops for beta in betas[[0, -1]]]
    unwinds = 1.08 * np.array([frame["unwind"][1] for frame in ends])
    money = ".2f" if spot > 20 else ".4f"
    at_touch = [HLine("zero", look=GUIDE), Line("unwind", "hedge on the barrier")]
    at_start = [
        HLine("zero", look=FLAT),
        Line("costs", "hedge"),
        Line("prices", "up-and-out put", SECOND),
        Dots("chosen", look=MAIN, drag="beta"),
    ]
    return Explorer(
        "unwind_error",
        compute,
        sliders=[skews, barriers],
        panels=[
            Panel(
                "Time left at the touch (years)",
                None,
                "Unwind error",
                (unwinds.min(), unwinds.max()),
                at_touch,
            ),
            Panel("Skew β", None, "Value today minus flat price", None, at_start),
        ],
        readouts=[
            Readout("flat", "Flat price", money),
            Readout("price", "Local-volatility price", money),
            Readout("cost", "Cost of the hedge", money),
            Readout("gap", "Cost minus price", money),
        ],
        description="The unwind error against the time left, which is zero when there is no skew. "
        "Beside it are the cost of the hedge and the price of the option, against the skew.",
    )
