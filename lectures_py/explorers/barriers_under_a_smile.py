"""Barrier options in models that have a smile, and the smile that each expects at the touch."""

from functools import cache
from typing import Any

import numpy as np

import lectures_py as lp
from lectures_py.explorers._steering import steerable
from lectures_py.explorers._upper_barrier import upper_barrier
from lectures_py.figures import (
    BARRIER,
    FLAT,
    MAIN,
    SECOND,
    STRIKE,
    THIRD,
    Choice,
    Dots,
    Explorer,
    Line,
    Panel,
    Readout,
    Slider,
    VLine,
)

__all__ = ["barrier_in_three_models", "barrier_under_skew", "smile_at_touch"]

# The cached functions below measure levels and prices in units of today's spot.
CONTRACTS: dict[str, dict[str, Any]] = {
    "call": {"strike": 1},
    "put": {"strike": 1, "kind": "put"},
    "touch": {"strike": 0, "kind": "put", "rebate": 0.1},
}
STRIKES = np.linspace(0.8, 1.45, 27)
AROUND_BARRIER = np.exp(np.linspace(-0.12, 0.12, 13))  # strikes, in units of the barrier
MONTHS = np.arange(3, 11)  # a touch that comes sooner is too rare for the grid to describe


@cache
def skewed_prices(beta: float, contract: str, levels: Any, vol: float, rate: float) -> Any:
    """One-year prices at each barrier level, under the local volatility vol × S^(2β)."""
    terms = dict(barrier=levels, expiry=1, barrier_type="up-out", rate=rate, **CONTRACTS[contract])
    coarse, fine = (
        lp.local_vol_knock_out(
            1, vol=lambda S, t: vol * S ** (2 * beta), points=5 * steps, steps=steps, **terms
        )
        for steps in (14, 28)
    )
    return fine + (fine - coarse) / 3  # the finer grid has a quarter of the error


@steerable
def barrier_under_skew(
    *,
    spot: float = 100,
    barrier: float | None = None,
    vol: float = 0.2,
    rate: float = 0.05,
    beta: float = 0,
    contract: str = "call",
) -> Explorer:
    """One-year up-and-out options under a skewed local volatility, and at two flat volatilities.

    `vol` is the local volatility at the spot. The call and the put are struck at the spot, and the
    one-touch pays a tenth of it.
    """
    skews = Slider("beta", "Skew β", np.linspace(-0.75, 0.25, 21), beta, "+.2f", only_stops=True)
    barriers = upper_barrier(barrier, spot, (1.02, 1.44), 22, "the spot")
    barriers.only_stops = True  # the prices are solved for all its stops at once
    names = {"call": "up-and-out call", "put": "up-and-out put", "touch": "one-touch"}
    contracts = Choice("contract", "Contract", names, contract)
    levels = np.array(barriers.stops) / spot

    def smile(strikes: Any, beta: float) -> Any:
        calls = lp.cev_price(1, strikes, 1, vol, elasticity=1 + 2 * beta, rate=rate)
        return lp.implied_vol(calls, 1, strikes, 1, rate=rate)

    def flat(vols: Any, contract: str) -> Any:
        if contract == "touch":
            return CONTRACTS["touch"]["rebate"] * lp.touch_price(1, levels, 1, vols, rate=rate)
        terms = {"barrier_type": "up-out", "rate": rate, **CONTRACTS[contract]}
        return lp.barrier_price(1, barrier=levels, expiry=1, vol=vols, **terms)

    smiles = {each: smile(np.r_[1, levels, STRIKES], each) for each in skews.stops}

    def prices(beta: float, contract: str) -> Any:
        # Take off the grids' error with no skew, so that the three prices then meet exactly.
        skewed, level = (skewed_prices(b, contract, tuple(levels), vol, rate) for b in (beta, 0))
        local = skewed - level + flat(vol, contract)
        at_strike, at_barriers = smiles[beta][0], smiles[beta][1 : len(levels) + 1]
        return spot * np.array([local, flat(at_strike, contract), flat(at_barriers, contract)])

    tables = {(each, name): prices(each, name) for each in skews.stops for name in names}

    def compute(beta: float, barrier: float, contract: str) -> dict[str, Any]:
        table, chosen = tables[beta, contract], barriers.stops.index(barrier)
        return {
            "smile": (spot * STRIKES, 100 * smiles[beta][-len(STRIKES) :]),
            "strike": spot,
            "barrier": barrier,
            "locals": (barriers.stops, table[0]),
            "at_strikes": (barriers.stops, table[1]),
            "at_barriers": (barriers.stops, table[2]),
            "local": table[0, chosen],
            "at_strike": table[1, chosen],
            "at_barrier": table[2, chosen],
        }

    today = [
        VLine("strike", "strike", STRIKE),
        VLine("barrier", "barrier", BARRIER),
        Line("smile", "smile"),
    ]
    values = [
        VLine("barrier", look=BARRIER),
        Line("at_strikes", "flat at Σ(K)", FLAT),
        Line("at_barriers", "flat at Σ(B)", THIRD),
        Line("locals", "local volatility", SECOND),
    ]
    money = ".2f" if spot > 20 else ".4f"
    return Explorer(
        "barrier_under_skew",
        compute,
        sliders=[skews, barriers, contracts],
        panels=[
            Panel("Strike", None, "Implied volatility (%)", None, today),
            Panel("Barrier B", None, "Price", (0, None), values),
        ],
        readouts=[
            Readout("at_strike", "Flat at Σ(K)", money),
            Readout("at_barrier", "Flat at Σ(B)", money),
            Readout("local", "Local volatility", money),
        ],
        description="A smile that tilts with β, and three prices against the barrier. They meet "
        "when the smile is flat, and separate as it tilts.",
    )


@cache
def heston_and_twin(rho: float, vol_of_vol: float, vol: float, rate: float) -> tuple[Any, Any]:
    """Heston's parameters, with v₀ = θ = vol² and κ = 1.5, and the model's own local volatility."""
    model = {"v0": vol**2, "kappa": 1.5, "theta": vol**2, "vol_of_vol": vol_of_vol, "rho": rho}
    return {**model, "rate": rate}, lp.heston_local_volatility(1, rate=rate, **model)


def local_calls(twin: Any, strikes: Any, rate: float) -> Any:
    """Solve for one-year calls under a local volatility."""
    return lp.solve_pde(
        lambda S: np.maximum(S[:, None] - strikes, 0), 1, 1, twin, rate=rate, points=300, steps=40
    )


@cache
def three_prices(rho: float, vol_of_vol: float, levels: Any, vol: float, rate: float) -> Any:
    """Heston's one-year smile and its twin's, and the up-and-out call at each barrier level."""
    model, twin = heston_and_twin(rho, vol_of_vol, vol, rate)
    calls = lp.heston_price(1, STRIKES, 1, **model), local_calls(twin, STRIKES, rate).price
    at_the_money = lp.implied_vol(lp.heston_price(1, 1, 1, **model), 1, 1, 1, rate=rate)
    call: dict[str, Any] = {"barrier": levels, "expiry": 1, "barrier_type": "up-out", "rate": rate}
    prices = [
        lp.barrier_price(1, 1, vol=at_the_money, **call),
        lp.local_vol_knock_out(1, 1, vol=twin, points=260, steps=40, **call),
        lp.heston_barrier_price(1, 1, points=54, **call | model),
    ]
    return lp.implied_vol(calls, 1, STRIKES, 1, rate=rate), at_the_money, np.array(prices)


@steerable
def barrier_in_three_models(
    *,
    spot: float = 100,
    barrier: float | None = None,
    vol: float = 0.2,
    rate: float = 0.05,
    rho: float = -0.7,
    vol_of_vol: float = 0.5,
) -> Explorer:
    """A one-year up-and-out call in Heston's model, in its local volatility, and with no smile.

    The call is struck at the spot. Heston has v₀ = θ = vol² and κ = 1.5.
    """
    barriers = upper_barrier(barrier, spot, (1.02, 1.44), 22, "the spot")
    barriers.only_stops = True  # the prices are solved for all its stops at once
    correlations = Slider("rho", "Correlation ρ", np.linspace(-0.7, 0.7, 5), rho, "+.2f")
    swings = Slider("vol_of_vol", "Vol of vol ξ", [0, 0.25, 0.5], vol_of_vol, ".2f")
    levels = tuple(np.array(barriers.stops) / spot)

    def compute(barrier: float, rho: float, vol_of_vol: float) -> dict[str, Any]:
        smiles, at_the_money, prices = three_prices(rho, vol_of_vol, levels, vol, rate)
        flat, local, heston = spot * prices[:, barriers.stops.index(barrier)]
        return {
            "level": (spot * STRIKES[[0, -1]], 100 * at_the_money),
            "smile": (spot * STRIKES, 100 * smiles[0]),
            "twin": (spot * STRIKES[::2], 100 * smiles[1, ::2]),
            "barrier": barrier,
            "flats": (barriers.stops, spot * prices[0]),
            "locals": (barriers.stops, spot * prices[1]),
            "hestons": (barriers.stops, spot * prices[2]),
            "flat": flat,
            "local": local,
            "heston": heston,
            "gap": heston - local,
        }

    for each in correlations.stops:  # solve now, so that a slider never has to wait
        for swing in swings.stops:
            compute(barriers.default, each, swing)
    today = [
        Line("level", "flat", FLAT),
        Line("smile", "Heston"),
        Dots("twin", "local volatility", SECOND),
    ]
    values = [
        VLine("barrier", "barrier", BARRIER),
        Line("flats", "flat", FLAT),
        Line("hestons", "Heston"),
        Line("locals", "local volatility", SECOND),
    ]
    money = ".2f" if spot > 20 else ".4f"
    return Explorer(
        "barrier_in_three_models",
        compute,
        sliders=[barriers, correlations, swings],
        panels=[
            Panel("Strike", None, "Implied volatility (%)", None, today),
            Panel("Barrier B", None, "Up-and-out call", (0, None), values),
        ],
        readouts=[
            Readout("flat", "Flat", money),
            Readout("local", "Local volatility", money),
            Readout("heston", "Heston", money),
            Readout("gap", "Heston minus local", money),
        ],
        description="The local-volatility model's dots lie on Heston's smile. Yet the two models' "
        "prices for the up-and-out call follow different curves against the barrier.",
    )


def likely_touch(level: float, model: dict[str, float]) -> Any:
    """Heston's first touches, on a grid fine enough for the month in which they are rarest."""
    for points, rarest in (54, 1e-3), (150, 1e-7):
        touch = lp.heston_touch(1, level, 1, points=points, periods=12, **model)
        if touch.prices[MONTHS - 1].sum(axis=1).min() > rarest:
            return touch
    raise ValueError(
        f"a touch at {level:.0%} of the spot is too rare to have a smile that can be computed: "
        "bring the barrier nearer, or raise vol"
    )


@cache
def touch_smiles(rho: float, levels: Any, vol: float, rate: float) -> Any:
    """For each barrier level and month: Heston's smile at the touch, its twin's, and today's."""
    model, twin = heston_and_twin(rho, 0.5, vol, rate)
    left = 1 - (MONTHS[:, None] - 0.5) / 12

    @cache
    def heston_calls(variances: Any) -> Any:
        """Prices in units of the barrier, so they serve every barrier."""
        # With the quarter as the unit of time, even the largest variance is of an ordinary size.
        yearly = model | {"v0": np.array(variances)[:, None]}
        quarterly: Any = {name: each / 4 for name, each in yearly.items()} | {"rho": rho}
        return lp.heston_price(1, AROUND_BARRIER, 4 * left[:, None], **quarterly)

    def smiles(level: float) -> Any:
        touch = likely_touch(level, model)
        weights = touch.prices[MONTHS - 1, :, None]
        heston = np.sum(weights * heston_calls(tuple(touch.variances)), 1) / weights.sum(1)
        local = local_calls(twin, level * AROUND_BARRIER, rate).value(level, 1 - left[:, 0]) / level
        calls = np.array([heston, local, heston_calls((vol**2,))[:, 0]])
        return lp.implied_vol(calls, 1, AROUND_BARRIER, left, rate=rate)

    return np.array([smiles(level) for level in levels])


@steerable
def smile_at_touch(
    *,
    spot: float = 100,
    barrier: float | None = None,
    vol: float = 0.2,
    rate: float = 0.05,
    month: int = 7,
    rho: float = -0.7,
) -> Explorer:
    """The smile of the options that expire a year from today, on the day of a first touch.

    Heston's variance starts at vol² and reverts to it, with κ = 1.5 and ξ = 0.5. Its smile is that
    of its mean prices, given a first touch in that month.
    """
    if month not in MONTHS:
        raise ValueError(f"month must be a whole number from 3 to 10, got {month:g}")
    if barrier == spot:
        raise ValueError(f"barrier must be above or below the spot, got {barrier:g}")
    stops = [float(f"{ratio * spot:.3g}") for ratio in (0.8, 0.9, 1.1, 1.2)]
    barriers = Slider("barrier", "Barrier B", stops, barrier or stops[-1], only_stops=True)
    correlations = Slider("rho", "Correlation ρ", [-0.7, 0, 0.7], rho, "+.1f", only_stops=True)
    months = Slider("month", "Month of the touch", MONTHS, month, only_stops=True)
    levels = tuple(np.array(barriers.stops) / spot)
    tables = {each: 100 * touch_smiles(each, levels, vol, rate) for each in correlations.stops}
    middle = len(AROUND_BARRIER) // 2

    def compute(month: int, barrier: float, rho: float) -> dict[str, Any]:
        smiles = tables[rho][barriers.stops.index(barrier), :, month - MONTHS[0]]
        # In volatility points for each 10% of strike.
        slopes = 0.1 * np.gradient(smiles, np.log(AROUND_BARRIER), axis=1)[:, middle]
        return {
            "touched": 100,
            "heston": (100 * AROUND_BARRIER, smiles[0]),
            "local": (100 * AROUND_BARRIER, smiles[1]),
            "today": (100 * AROUND_BARRIER, smiles[2]),
            "heston_slope": slopes[0],
            "local_slope": slopes[1],
            "today_slope": slopes[2],
        }

    marks = [
        VLine("touched", "barrier", BARRIER),
        Line("today", "today's, shifted", FLAT),
        Line("heston", "Heston", MAIN),
        Line("local", "local volatility", SECOND),
    ]
    return Explorer(
        "smile_at_touch",
        compute,
        sliders=[months, barriers, correlations],
        panels=[Panel("Strike (% of the barrier)", None, "Implied volatility (%)", None, marks)],
        readouts=[
            Readout("today_slope", "Slope today", "+.1f"),
            Readout("heston_slope", "Heston, at the touch", "+.1f"),
            Readout("local_slope", "Local, at the touch", "+.1f"),
        ],
        description="Three short smiles that cross the barrier. At first Heston's falls about as "
        "steeply as today's, while the local-volatility smile is lower and nearly level.",
    )
