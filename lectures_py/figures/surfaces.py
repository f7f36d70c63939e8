"""Draw a fitted volatility surface."""

import matplotlib
import numpy as np
from matplotlib.ticker import PercentFormatter

from lectures_py.figures.stills import StillFigure
from lectures_py.figures.style import MAIN, MARKET, RC_PARAMS, SECOND, THIRD
from lectures_py.pricing.smiles.surface import VolSurface

REACH = 2  # standard deviations on each side of the forward


def surface_figure(surface: VolSurface) -> StillFigure:
    """The first, middle and last smiles, beside the term structure at the forward."""
    expiries, forwards = surface.expiries, surface.forward(surface.expiries)
    vols = surface(forwards, expiries)
    with matplotlib.rc_context(RC_PARAMS):
        figure = StillFigure()
        smiles, term = figure.add_panels(2, ylabel="Implied volatility")
        shown = sorted({0, expiries.size // 2, expiries.size - 1})
        for index, look in zip(shown, (MAIN, SECOND, THIRD), strict=False):
            expiry, moves = expiries[index], np.linspace(-REACH, REACH, 101)
            strikes = forwards[index] * np.exp(moves * vols[index] * np.sqrt(expiry))
            smiles.plot(strikes, surface(strikes, expiry), label=f"{expiry:.2g} years", **look)
        term.plot(expiries, vols, label="at the forward", **MARKET)
        for ax, name in (smiles, "Strike K"), (term, "Expiry (years)"):
            ax.set_xlabel(name)
            ax.yaxis.set_major_formatter(PercentFormatter(1))
        figure.finish()
    return figure
