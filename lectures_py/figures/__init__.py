"""The book's figures: one style, stills drawn with matplotlib, and explorers moved by sliders."""

from lectures_py.figures.explorer import Explorer
from lectures_py.figures.marks import Area, Band, Bars, Dots, HLine, Line, VLine
from lectures_py.figures.parts import Choice, Panel, Readout, Slider
from lectures_py.figures.quick import explore
from lectures_py.figures.stills import panels, show
from lectures_py.figures.stops import nearest_stop, round_stops
from lectures_py.figures.style import (
    ARBITRAGE,
    BARRIER,
    COLOURS,
    FLAT,
    GUIDE,
    IMAGE,
    INK,
    MAIN,
    MARKET,
    SECOND,
    STRIKE,
    THIRD,
)
from lectures_py.figures.sweep import sweep_faults

__all__ = [
    "ARBITRAGE",
    "BARRIER",
    "COLOURS",
    "FLAT",
    "GUIDE",
    "IMAGE",
    "INK",
    "MAIN",
    "MARKET",
    "SECOND",
    "STRIKE",
    "THIRD",
    "Area",
    "Band",
    "Bars",
    "Choice",
    "Dots",
    "Explorer",
    "HLine",
    "Line",
    "Panel",
    "Readout",
    "Slider",
    "VLine",
    "explore",
    "nearest_stop",
    "panels",
    "round_stops",
    "show",
    "sweep_faults",
]
