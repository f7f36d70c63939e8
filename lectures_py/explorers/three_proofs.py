"""Three proofs: an image with any exponent, and the step on which each proof turns."""

from typing import Any

import numpy as np

import lectures_py as lp
from lectures_py.explorers._steering import steerable
from lectures_py.figures import (
    BARRIER,
    FLAT,
    GUIDE,
    IMAGE,
    INK,
    MAIN,
    SECOND,
    THIRD,
    Area,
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

__all__ = ["cancelling_terms", "gaussian_shift", "heat_mirror", "image_residual"]


def exponent_and_rate(
    start: float | None, rate: float, vol: float, dividend: float
) -> list[Slider]:
    """Two sliders, spaced so that at every rate 2α is one of the exponent's stops."""
    rates = Slider("rate", "Rate r", np.linspace(0, 0.1, 9), rate, ".2%")
    if start is None:
        start = 1 + 2 * (rate - dividend) / vol**2  # 2α with a slip of sign
    suited = np.union1d(np.linspace(-0.0625, 0.125, 31).round(12), rates.stops)
    exponents = 1 - 2 * (suited[::-1] - dividend) / vol**2
    return [Slider("exponent", "Exponent p", exponents, start, ".1f"), rates]


def lower_barrier(spot: float, barrier: float | None, stdev: float) -> float:
    """The barrier given, or else one that lies a little way below the spot."""
    if barrier and barrier >= spot:
        raise ValueError(f"barrier must be below the spot {spot:g}, got {barrier:g}")
    return barrier or spot * 0.9 ** min(4 * stdev, 1)


def normal(x: Any, variance: Any = 1) -> Any:
    return np.exp(-(x**2) / (2 * variance)) / np.sqrt(2 * np.pi * variance)


@steerable
def image_residual(
    *,
    spot: float = 100,
    strike: float | None = None,
    barrier: float | None = None,
    expiry: float = 1,
    vol: float = 0.25,
    rate: float = 0.05,
    dividend: float = 0,
    exponent: float | None = None,
) -> Explorer:
    """A call minus (S/B)^p times its reflection, and the residual of that trial price."""
    stdev = vol * expiry**0.5
    K, B = strike or spot, lower_barrier(spot, barrier, stdev)
    spots = np.linspace(B, max(spot, K) * (1 + 1.2 * min(stdev, 4 * vol**2, 1)), 81)
    # Differences, not the chapter's formula for the residual: the picture is evidence for it.
    dS, dt = 1e-4 * spot, 1e-4 * expiry
    stencil = spots + dS * np.array([[0], [-1], [1], [0], [0]])
    expiries = expiry - dt * np.array([[0], [0], [0], [-1], [1]])

    def compute(exponent: float, rate: float) -> dict[str, Any]:
        carry: dict[str, Any] = {"rate": rate, "dividend": dividend}

        def call(level: Any, years: Any = expiry) -> Any:  # paid only above the barrier
            step = (B - K) * lp.digital_price(level, B, years, vol, **carry) if K < B else 0
            return lp.bs_price(level, max(K, B), years, vol, **carry) + step

        # The call solves the equation, so all of the residual comes from the term taken off it.
        image = (stencil / B) ** exponent * call(B**2 / stencil, expiries)
        V, below, above, earlier, later = -image
        theta, delta = (later - earlier) / (2 * dt), (above - below) / (2 * dS)
        gamma = (above - 2 * V + below) / dS**2
        residual = theta + (vol * spots) ** 2 * gamma / 2 + (rate - dividend) * spots * delta
        residual -= rate * V
        source, (today, reflected) = call(spots), call(np.array([spot, B**2 / spot]))
        return {
            "trial": (spots, source + V),
            "call": (spots, source),
            "residual": (spots, residual),
            "barrier": B,
            "zero": 0,
            "price": today - (spot / B) ** exponent * reflected,
            "largest": abs(residual).max(),
            "two_alpha": 2 * lp.image_exponent(vol, **carry),
        }

    prices = [
        Line("call", "cut-off call" if K < B else "call", FLAT),
        VLine("barrier", "barrier", BARRIER),
        Line("trial", "trial price"),
    ]
    guides = [HLine("zero", look=GUIDE), VLine("barrier", look=BARRIER)]
    residuals = [*guides, Area("residual"), Line("residual", "residual")]
    sliders = exponent_and_rate(exponent, rate, vol, dividend)
    across = B - (spots[-1] - B) / 20, spots[-1]
    return Explorer(
        "image_residual",
        compute,
        sliders=sliders,
        panels=[
            Panel("Spot S", across, "Value", None, prices),
            Panel("Spot S", across, "Residual (per year)", None, residuals),
        ],
        readouts=[
            Readout("price", f"Trial price at {spot:g}", ".4f"),
            Readout("largest", "Largest residual", ".3f" if spot >= 10 else ".5f"),
            Readout("two_alpha", "2α", sliders[0].format),
        ],
        description="A trial price that is zero at the barrier for every exponent, and its "
        "residual in the Black–Scholes equation, which lies flat on zero for one exponent only.",
    )


@steerable
def heat_mirror(
    *, time: float | None = None, drift: float = 0, exponent: float = 0, source: float = 1
) -> Explorer:
    """Heat from x = `source` and cold from its mirror point, under v_s = v_xx/2 − drift v_x."""
    if source <= 0 or (time is not None and time <= 0):
        raise ValueError(f"source and time must be positive, got {source} and {time}")
    times = round_stops(0.1 * source**2, 2.1 * source**2, 21)
    drifts = Slider("drift", "Drift α", round_stops(-0.5 / source, 0.5 / source, 5), drift, "+.2f")
    sliders = [
        Slider("time", "Time s", times, time or nearest_stop(times, source**2 / 2)),
        drifts,
        Slider("exponent", "Exponent p", 2 * np.array(drifts.stops), exponent, "+.1f"),
    ]
    first, last = sliders[0].default, sliders[0].stops[-1]
    reach = max(4 * source, source + abs(drift) * first + 2.5 * first**0.5)
    x, history = np.linspace(-reach, reach, 121), last * np.linspace(0.02, 1, 60) ** 2

    def compute(time: float, drift: float, exponent: float) -> dict[str, Any]:
        weight = np.exp(-exponent * source)  # exp(px), where the cold starts

        def hot(x: Any, s: Any) -> Any:
            return normal(x - source - drift * s, s)

        def cold(x: Any, s: Any) -> Any:
            return -weight * normal(x + source - drift * s, s)

        on_barrier = hot(0, time) + cold(0, time)
        peak = normal(0, time)  # of the source: it has no limit as the time goes to zero
        return {
            "hot": (x, hot(x, time) / peak),
            "cold": (x, cold(x, time) / peak),
            "mirror": (x, -hot(-x, time) / peak),
            "sum": (x[::2], (hot(x[::2], time) + cold(x[::2], time)) / peak),
            "history": (history, hot(0, history) + cold(0, history)),
            "now": (time, on_barrier),
            "zero": 0,
            "weight": weight,
            "on_barrier": on_barrier,
        }

    rod = [
        Area("sum", "sum"),
        VLine("zero", look=BARRIER),
        Line("mirror", "−v(−x)", INK),
        Line("hot", "source v"),
        Line("cold", "image", {**IMAGE, "linewidth": 2.2}),
    ]
    watched = [HLine("zero", look=GUIDE), Line("history"), Dots("now", drag="time")]
    return Explorer(
        "heat_mirror",
        compute,
        sliders=sliders,
        panels=[
            Panel("Position x", (-reach, reach), "Temperature (scaled)", None, rod),
            Panel("Time s", (0, None), "Sum on the barrier", None, watched),
        ],
        readouts=[Readout("on_barrier", "Sum on the barrier"), Readout("weight", "Image's weight")],
        description="A hump of heat and a trough of cold spread from either side of a barrier. "
        "The second panel follows their sum on the barrier through time.",
    )


@steerable
def cancelling_terms(
    *,
    spot: float = 100,
    strike: float | None = None,
    barrier: float | None = None,
    expiry: float = 1,
    vol: float = 0.25,
    rate: float = 0.1,
    dividend: float = 0,
    exponent: float = 0,
) -> Explorer:
    """The terms of the Black–Scholes equation for Y = (S/B)^p C(B²/S), and what is left of them."""
    stdev = vol * expiry**0.5
    K, B = strike or spot, lower_barrier(spot, barrier, stdev)
    sliders = exponent_and_rate(exponent, rate, vol, dividend)
    powers = np.linspace(min(sliders[0].stops[0], -0.2), max(sliders[0].stops[-1], 0.2), 61)
    high = max(spot, B**2 / K) * (1 + 1.2 * min(stdev, 4 * vol**2, 1))
    spots = np.union1d(np.linspace(B, high, 36), spot)
    xi = B**2 / spots

    def compute(exponent: float, rate: float) -> dict[str, Any]:
        def excess(p: Any) -> tuple[Any, Any]:
            """How far the coefficients of ξV′ and of V lie above r − q and −r."""
            carry = rate - dividend
            return -(p - 1) * vol**2 - 2 * carry, p * (p - 1) * vol**2 / 2 + p * carry

        V = lp.bs_price(xi, K, expiry, vol, rate=rate, dividend=dividend)
        greeks = lp.bs_greeks(xi, K, expiry, vol, rate=rate, dividend=dividend)
        p, slope, bend = exponent, xi * greeks.delta, xi**2 * greeks.gamma
        weight = (spots / B) ** p
        terms = {
            "time": weight * greeks.theta,
            "diffusion": weight * vol**2 / 2 * (p * (p - 1) * V - 2 * (p - 1) * slope + bend),
            "drift": weight * (rate - dividend) * (p * V - slope),
            "interest": weight * -rate * V,
        }
        residual = sum(terms.values())
        return {name: (spots, term) for name, term in terms.items()} | {
            "sum": (spots, residual),
            "line": (powers, excess(powers)[0]),
            "parabola": (powers, excess(powers)[1]),
            "exponent": p,
            "zero": 0,
            "first": excess(p)[0],
            "second": excess(p)[1],
            "residual": np.interp(spot, spots, residual),
        }

    brackets = [
        HLine("zero", look=GUIDE),
        VLine("exponent", look=INK),
        Line("line", "b₁ − (r − q)"),
        Line("parabola", "b₂ + r", SECOND),
    ]
    terms = [
        HLine("zero", look=GUIDE),
        Line("time", "time", INK),
        Line("diffusion", "diffusion", THIRD),
        Line("drift", "drift", FLAT),
        Line("interest", "−rY", {**INK, "linestyle": ":"}),
        Line("sum", "sum", {**MAIN, "linewidth": 2.8}),
    ]
    return Explorer(
        "cancelling_terms",
        compute,
        sliders=sliders,
        panels=[
            Panel("Exponent p", None, "Excess over target", None, brackets),
            Panel("Spot S", None, "Terms of the residual", None, terms),
        ],
        readouts=[
            Readout("first", "b₁ − (r − q)", ".4f"),
            Readout("second", "b₂ + r", ".4f"),
            Readout("residual", f"Sum at {spot:g}", ".4f"),
        ],
        description="A line and a parabola in the exponent, which share one root. At that root the "
        "four terms of the Black–Scholes equation for a reflected call cancel at every spot.",
    )


@steerable
def gaussian_shift(
    *,
    spot: float = 100,
    strike: float | None = None,
    barrier: float | None = None,
    expiry: float = 4,
    vol: float = 0.25,
    rate: float = 0.1,
    dividend: float = 0,
    exponent: float = 0,
) -> Explorer:
    """The normal density weighted by (S_T/S)^p, and the shifted one that prices a call at B²/S."""
    stdev = vol * expiry**0.5
    K, B = strike or spot, lower_barrier(spot, barrier, stdev)
    sliders = exponent_and_rate(exponent, rate, vol, dividend)
    centres = stdev * np.array(sliders[0].stops)
    z = np.linspace(min(centres.min() - stdev, 0) - 3, max(centres.max(), 0) + 3, 101)

    def compute(exponent: float, rate: float) -> dict[str, Any]:
        mean = (rate - dividend - vol**2 / 2) * expiry  # of ln(S_T/S)
        shift = -2 * mean / stdev

        def weighted(z: Any) -> Any:
            return np.exp(exponent * (mean + stdev * z)) * normal(z)

        def payoff(z: Any) -> Any:  # of the call, at B²/S_T, and discounted
            final = spot * np.exp(mean + stdev * z)
            return np.exp(-rate * expiry) * np.maximum(B**2 / final - K, 0)

        fine, dz = np.linspace(-10 - stdev, 10, 4001, retstep=True)
        fine += exponent * stdev
        # A wrong weight can be huge, so each panel is scaled to its highest peak.
        densities = np.array([normal(z), normal(z - shift), weighted(z)])
        densities /= densities.max()
        products = payoff(z) * densities[1:]
        products /= products.max() or 1
        return {
            "plain": (z, densities[0]),
            "shifted": (z, densities[1]),
            "weighted": (z, densities[2]),
            "shifted_payoff": (z, products[0]),
            "weighted_payoff": (z, products[1]),
            "shift": shift,
            "area": weighted(fine).sum() * dz,
            "call": lp.bs_price(B**2 / spot, K, expiry, vol, rate=rate, dividend=dividend),
            "mean": payoff(fine) @ weighted(fine) * dz,
        }

    densities = [
        Line("plain", "n(z)", FLAT),
        Line("weighted", "weighted"),
        Line("shifted", "shifted by a", IMAGE),
    ]
    payoffs = [
        Area("shifted_payoff", look=IMAGE),
        Line("weighted_payoff", "weighted"),
        Line("shifted_payoff", "shifted by a", IMAGE),
    ]
    return Explorer(
        "gaussian_shift",
        compute,
        sliders=sliders,
        panels=[
            Panel("Normal variable z", None, "Density (scaled)", (0, 1.05), densities),
            Panel("Normal variable z", None, "Payoff × density (scaled)", (0, 1.05), payoffs),
        ],
        readouts=[
            Readout("shift", "Shift a", ".2f"),
            Readout("area", "Mean weight"),
            Readout("mean", "Price with this weight", ".2f"),
            Readout("call", f"Call at B²/S = {B**2 / spot:.5g}", ".2f"),
        ],
        description="A weighted normal density and a shifted one. At one exponent of the weight "
        "the two coincide, and give the same price.",
    )
