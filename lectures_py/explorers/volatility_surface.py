"""The DAX surface: its slices, its skew against expiry, and three models' forward smiles."""

from functools import cache
from typing import Any

import numpy as np
from scipy.special import chndtr

import lectures_py as lp
from lectures_py.explorers._steering import steerable
from lectures_py.figures import (
    FLAT,
    GUIDE,
    MARKET,
    SECOND,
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
from lectures_py.pricing.numerics.crank_nicolson import CrankNicolson

__all__ = ["dax_forward_smiles", "dax_skew_decay", "dax_slices"]

DAX = lp.dax_table()
DAYS = DAX.days.ravel()
# Merton's model as the chapter fits it to the table.
VOL = 0.211
JUMPS: dict[str, Any] = {"jump_intensity": 1.125, "jump_log_mean": -0.128, "jump_vol": 0.163}

SIDES = np.array([-0.05, 0.05])  # the skew is the smile's slope between these values of ln(K/F)
CELL = 0.0125  # of the lattice on which a local volatility moves the index, in ln(S/F)
RATIOS = np.exp(CELL * np.arange(-18, 17))  # strikes over forwards, whole cells apart
LAST_START = 20  # months: three more reach the last quoted expiry


@cache
def fitted_surface(smoothing: float) -> Any:
    """The surface whose weight on roughness is 10 to the power `smoothing`."""
    quotes = DAX.strikes, DAX.expiries, DAX.vols, DAX.spot
    return lp.fit_surface(*quotes, rate=DAX.rate, smoothing=10.0**smoothing)


@cache
def fitted_heston() -> dict[str, Any]:
    """Heston's parameters, fitted to the whole table."""
    return lp.fit_heston(DAX.strikes, DAX.expiries, DAX.vols, DAX.spot, rate=DAX.rate).parameters


@steerable
def dax_slices(*, days: int = 256, smoothing: float = 0) -> Explorer:
    """One expiry of the fitted DAX surface, and the local volatility that leads up to it.

    `days` is a quoted expiry, and `smoothing` is log₁₀ of the `smoothing` of `lp.fit_surface`.
    """
    if days not in DAYS:
        raise ValueError(f"days must be a quoted expiry, one of {DAYS.tolist()}: got {days:g}")
    if not -3 <= smoothing <= 4:
        raise ValueError(f"smoothing is a power of ten, from -3 to 4: got {smoothing:g}")
    levels = np.linspace(3400, 5600, 89)
    weights = Slider("smoothing", "Smoothing, log₁₀\xa0λ", np.arange(-3, 4), smoothing)

    @cache
    def compute(days: int, smoothing: float) -> dict[str, Any]:
        surface, row = fitted_surface(smoothing), np.searchsorted(DAYS, days)
        halfway = (np.r_[0, DAYS][row] + days) / 2 / 365
        local = 100 * surface.local_volatility()(levels, halfway)
        smile = 100 * surface(levels, days / 365)
        errors = np.interp(DAX.strikes, levels, smile) - 100 * DAX.vols[row]
        return {
            "quotes": (DAX.strikes, 100 * DAX.vols[row]),
            "smile": (levels, smile),
            "local": (levels, local),
            "error": np.abs(errors).mean(),
            "travel": np.abs(np.diff(local)).sum(),
        }

    for each in weights.stops:  # fit now, so that a slider never has to wait
        fitted_surface(each)

    def percentages(*ticks: int) -> Any:
        def decorate(ax: Any) -> None:
            ax.set_yticks(ticks, [str(tick) for tick in ticks])
            ax.minorticks_off()

        return {"yscale": "log", "decorate": decorate}

    smiles = [Line("smile", "fitted surface"), Dots("quotes", "DAX quotes", MARKET)]
    return Explorer(
        "dax_slices",
        compute,
        sliders=[Slider("days", "Days to expiry", DAYS, days, only_stops=True), weights],
        panels=[
            Panel(
                "Strike K",
                (3300, 5700),
                "Implied volatility (%)",
                (20, 70),
                smiles,
                **percentages(20, 30, 40, 50, 70),
            ),
            Panel(
                "Index level S",
                (3300, 5700),
                "Local volatility (%)",
                (12, 200),
                [Line("local", "local volatility", SECOND)],
                **percentages(15, 25, 50, 100, 200),
            ),
        ],
        readouts=[
            Readout("error", "Mean absolute error (vol points)", ".2f"),
            Readout("travel", "Local volatility's rises and falls (points)", ".0f"),
        ],
        description="A smile fitted to one expiry's quotes, and beside it the local volatility "
        "against the level of the index.",
    )


@steerable
def dax_skew_decay(
    *, kappa: float = 15.6, vol_of_vol: float = 3.3, mean: float = -0.128
) -> Explorer:
    """The at-the-money skew against the expiry, for the DAX quotes and three models.

    `kappa` and `vol_of_vol` are Heston's, and `mean` is Merton's mean log jump. They start at their
    fitted values, and the other parameters stay at theirs.
    """
    if vol_of_vol <= 0 or mean > -0.02:
        raise ValueError("a downward skew needs vol_of_vol above 0, and mean at most -0.02")
    days = np.geomspace(DAYS[0], DAYS[-1], 12)
    contracts: dict[str, Any] = {"spot": 1, "strike": np.exp(SIDES), "expiry": days[:, None] / 365}

    def steepness(vols: Any) -> Any:
        return -np.diff(vols).ravel() / np.diff(SIDES)

    def in_model(pricer: Any, **model: float) -> Any:
        return steepness(lp.implied_vol(pricer(**contracts, **model), **contracts))

    strikes = DAX.forwards * np.exp(SIDES)
    quoted = steepness([np.interp(strikes[n], DAX.strikes, DAX.vols[n]) for n in range(len(DAYS))])
    local, fit = steepness(DAX.surface(strikes, DAX.expiries)), fitted_heston()

    @cache
    def heston(kappa: float, vol_of_vol: float) -> Any:
        return in_model(lp.heston_price, **fit | {"kappa": kappa, "vol_of_vol": vol_of_vol})

    @cache
    def merton(mean: float) -> Any:
        return in_model(lp.merton_price, vol=VOL, **JUMPS | {"jump_log_mean": mean})

    def compute(kappa: float, vol_of_vol: float, mean: float) -> dict[str, Any]:
        skews = heston(kappa, vol_of_vol)
        return {
            "quotes": (DAYS, quoted),
            "local": (DAYS, local),
            "heston": (days, skews),
            "merton": (days, merton(mean)),
            "short": -skews[0],
            "long": -skews[-1],
        }

    def decorate(ax: Any) -> None:
        ax.set_xticks([13, 41, 165, 703], ["13", "41", "165", "703"])
        ax.set_yticks([0.01, 0.03, 0.1, 0.3, 1], ["0.01", "0.03", "0.1", "0.3", "1"])
        ax.minorticks_off()

    marks = [
        Line("local", "local volatility"),
        Line("heston", "Heston", SECOND),
        Line("merton", "Merton", THIRD),
        Dots("quotes", "DAX quotes", MARKET),
    ]
    return Explorer(
        "dax_skew_decay",
        compute,
        sliders=[
            Slider("kappa", "Heston's mean reversion κ", np.arange(2, 43, 2), kappa, "g"),
            Slider("vol_of_vol", "Heston's vol of vol ξ", [1, 2, 3.3, 5], vol_of_vol, ".1f"),
            Slider("mean", "Merton's mean log jump a", [-0.4, -0.3, -0.2, -0.128], mean, "+.3f"),
        ],
        panels=[
            Panel(
                "Days to expiry",
                (11, 830),
                "Steepness −∂Σ/∂k",
                None,
                marks,
                xscale="log",
                yscale="log",
                decorate=decorate,
            )
        ],
        readouts=[
            Readout("short", "Heston's skew at 13 days", ".3f"),
            Readout("long", "Heston's skew at 703 days", ".3f"),
        ],
        description="On logarithmic axes the market's skew decays along a nearly straight line, "
        "which local volatility follows. As fitted, Heston's and Merton's decay faster.",
    )


def local_forward_puts(vol: Any) -> Any:
    """Three-month puts at RATIOS, a row for each month's start, as fractions of the spot.

    `vol(x, t)` is a local volatility for x = S/F, which has no drift and hops along a lattice.
    """
    x = np.exp(CELL * np.arange(-200, 101))
    scheme, months = CrankNicolson(x), []
    for month in range(LAST_START + 3):
        chances = np.eye(len(x))  # of going from each level to each other, within this month
        steps = 30 if month == 0 else 6  # the volatility changes fastest at first
        for step in reversed(range(steps)):
            scheme.aim(vol(scheme.inner, (month + (step + 0.5) / steps) / 12), 1 / (24 * steps))
            chances = scheme.step(chances, chances[0], chances[-1])
        months.append(chances)
    payoffs = np.maximum(RATIOS[:, None, None] * x[:, None] - x, 0).reshape(len(RATIOS), -1)
    at_start, puts = 1.0 * (x == 1), []
    for first, second, third in zip(months, months[1:], months[2:], strict=False):
        puts.append(payoffs @ np.ravel(at_start[:, None] * first @ second @ third))
        at_start = at_start @ first
    return np.array(puts)


def heston_forward_puts(
    v0: float, kappa: float, theta: float, vol_of_vol: float, rho: float
) -> Any:
    """The same in Heston's model: today's puts, averaged over the variance on the start date."""
    from scipy.interpolate import CubicSpline  # slow to import

    # With the quarter as the unit of time, even the largest variance is of an ordinary size.
    model: dict[str, Any] = {"kappa": kappa / 4, "theta": theta / 4, "vol_of_vol": vol_of_vol / 4}
    knots, edges = np.linspace(0, 1.9, 16), np.linspace(0, 1.9, 501) ** 2
    prices = lp.heston_price(1, RATIOS, 1, v0=knots[:, None] ** 2 / 4, rho=rho, kind="put", **model)
    given_vol = CubicSpline(knots, prices)
    # The put is worth a number of shares. Counted in shares, the variance reverts at this speed,
    # and is a multiple of a non-central χ² variable.
    speed, starts = kappa - rho * vol_of_vol, np.arange(1, LAST_START + 1)[:, None] / 12
    scale = vol_of_vol**2 * (1 - np.exp(-speed * starts)) / (4 * speed)
    freedom, centre = 4 * kappa * theta / vol_of_vol**2, v0 * np.exp(-speed * starts) / scale
    chances = np.diff(chndtr(edges / scale, freedom, centre))
    later = chances @ given_vol(np.sqrt((edges[1:] + edges[:-1]) / 2))
    return np.vstack([given_vol(np.sqrt(v0)), later])


@cache
def forward_vols() -> dict[str, Any]:
    """Each model's three-month forward smiles, a row for each month's start."""
    surface, heston, months = DAX.surface, fitted_heston(), LAST_START + 1
    dupire = surface.local_volatility()
    puts = {
        "market": local_forward_puts(lambda x, t: dupire(x * surface.forward(t), t)),
        "twin": local_forward_puts(lp.heston_local_volatility(1, **heston)),
        "heston": heston_forward_puts(**heston),
        "merton": [lp.merton_price(1, RATIOS, 0.25, VOL, kind="put", **JUMPS)] * months,
    }
    return {name: lp.implied_vol(each, 1, RATIOS, 0.25, kind="put") for name, each in puts.items()}


@steerable
def dax_forward_smiles(*, start: int = 0, local: str = "market") -> Explorer:
    """The three-month smile that starts in `start` months, in three models fitted to the DAX.

    The local volatility is that of the "market" surface, or the Heston fit's Markovian projection,
    its "twin".
    """
    starts = np.arange(LAST_START + 1)
    if start not in starts:
        raise ValueError(
            f"start must be a whole number of months, 0 to {LAST_START}: got {start:g}"
        )
    vols = forward_vols()
    at_90 = {name: [np.interp(0.9, RATIOS, row) for row in rows] for name, rows in vols.items()}
    puts = {name: DAX.spot * lp.bs_price(1, 0.9, 0.25, at_90[name], kind="put") for name in vols}
    today = 100 * DAX.surface(RATIOS * DAX.surface.forward(0.25), 0.25)

    def compute(start: int, local: str) -> dict[str, Any]:
        frame: dict[str, Any] = {"today": (RATIOS, today), "start": start}
        for key, name in ("local", local), ("heston", "heston"), ("merton", "merton"):
            smile = vols[name][int(start)]
            frame[key] = RATIOS, 100 * smile
            frame[f"{key}_puts"], frame[f"{key}_put"] = (starts, puts[name]), puts[name][int(start)]
            frame[f"{key}_skew"] = np.diff(np.interp(SIDES, np.log(RATIOS), smile))[0] / np.ptp(
                SIDES
            )
        return frame

    sources = {"market": "DAX surface", "twin": "Heston's projection"}
    smiles = [
        Line("today", "today's smile", FLAT),
        Line("local", "local volatility"),
        Line("heston", "Heston", SECOND),
        Line("merton", "Merton", THIRD),
    ]
    prices = [
        VLine("start", look=GUIDE),
        Line("local_puts", "local volatility"),
        Line("heston_puts", "Heston", SECOND),
        Line("merton_puts", "Merton", THIRD),
    ]
    return Explorer(
        "dax_forward_smiles",
        compute,
        sliders=[
            Slider("start", "Start (months from today)", starts, start, only_stops=True),
            Choice("local", "Local volatility", sources, local),
        ],
        panels=[
            Panel("Strike ÷ forward at the start", None, "Forward smile (%)", None, smiles),
            Panel("Start (months)", None, "Put at 90% (index points)", None, prices),
        ],
        readouts=[
            Readout("local_skew", "Local skew", ".2f"),
            Readout("heston_skew", "Heston skew", ".2f"),
            Readout("merton_skew", "Merton skew", ".2f"),
            Readout("local_put", "Local put", ".0f"),
            Readout("heston_put", "Heston put", ".0f"),
            Readout("merton_put", "Merton put", ".0f"),
        ],
        description="Three models' three-month forward smiles, and beside them each model's price "
        "for the put against its start date.",
    )
