"""A figure made of equal tiles, one a panel, so that a narrow page can stack them."""

import math
import re
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

MAX_PANELS = 4
# All lengths are in inches.
LONE_TILE, SHARED_TILE, SMALL_TILE = (5.0, 2.77), (3.7, 2.62), (2.5, 2.15)
LEFT, RIGHT, BOTTOM, TOP = 0.6, 0.14, 0.48, 0.08
LEGEND_INDENT, GAP = 0.2, 0.05
UNDER_LEGEND = 0.19  # room for the handle of a line that can be dragged
FORMULA_OR_DOLLAR = re.compile(r"\\\$|\$(?![\s)\]])[^$]*[^\s(\[$]\$(?!\d)|(\$)")


def _with_dollars(label: str) -> str:
    """Escape each dollar that is money, which matplotlib would take for the start of a formula."""
    return FORMULA_OR_DOLLAR.sub(lambda found: r"\$" if found[1] else found[0], label)


class TiledFigure(Figure):
    """One to four panels, two to a row, with each panel's legend above it and clear of its data."""

    panels: list[Axes]

    def add_panels(self, count: int, small: bool = False, **axes_options: Any) -> list[Axes]:
        """Size the figure for `count` panels and return the axes. `small` ones pair on a phone."""
        self._tile_size = SMALL_TILE if small else LONE_TILE if count == 1 else SHARED_TILE
        self._columns, self._rows = min(count, 2), math.ceil(count / 2)
        self.panels = [self.add_axes((0, 0, 1, 1), **axes_options) for _ in range(count)]
        for ax in self.panels:
            if ax.get_xscale() == "linear":
                # Any more, and four-digit strikes touch.
                ax.locator_params(axis="x", nbins=4 if small else 7)
        self._place(headroom=0)
        return self.panels

    def tile(self, index: int) -> Bbox:
        """The part of the figure, in inches, that belongs to a panel."""
        width, height = self.get_size_inches() / (self._columns, self._rows)
        row, column = divmod(index, self._columns)
        return Bbox.from_bounds(column * width, (self._rows - 1 - row) * height, width, height)

    def finish(self, handles: list[list[Any]] | None = None) -> None:
        """Add a legend of each panel's labelled artists, and make room for it and the labels."""
        handles = handles or [ax.get_legend_handles_labels()[0] for ax in self.panels]
        for ax, entries in zip(self.panels, handles, strict=True):
            ax.set(xlabel=_with_dollars(ax.get_xlabel()), ylabel=_with_dollars(ax.get_ylabel()))
            for entry in entries:
                entry.set_label(_with_dollars(entry.get_label()))
        renderer = RendererAgg(1, 1, self.dpi)
        pairs = zip(self.panels, handles, strict=True)
        heights = [self._add_legend(ax, entries, renderer) for ax, entries in pairs]
        self._place(headroom=max(heights))
        for index, ax in enumerate(self.panels):
            self._fit_labels(ax, self.tile(index), renderer)
            if legend := ax.get_legend():
                tile, width, height = self.tile(index), *self.get_size_inches()
                corner = (
                    (tile.x1 - RIGHT) / width,
                    (tile.y1 - TOP - max(heights) + UNDER_LEGEND) / height,
                )
                legend.set_bbox_to_anchor(corner, transform=self.transFigure)

    def _add_legend(self, ax: Axes, handles: list[Any], renderer: RendererAgg) -> float:
        """Use the fewest rows that fit the tile, and return the legend's height."""
        for rows in range(1, len(handles) + 1):
            legend = ax.legend(
                handles=handles, loc="lower right", ncols=math.ceil(len(handles) / rows)
            )
            width, height = np.divide(legend.get_window_extent(renderer).size, self.dpi)
            if width <= self._tile_size[0] - LEGEND_INDENT or rows == len(handles):
                return height + UNDER_LEGEND
        return UNDER_LEGEND

    def _place(self, headroom: float) -> None:
        width, height = self._tile_size
        self.set_size_inches(self._columns * width, self._rows * (height + headroom))
        for index, ax in enumerate(self.panels):
            tile = self.tile(index)
            self._move(
                ax, tile.x0 + LEFT, tile.y0 + BOTTOM, tile.x1 - RIGHT, tile.y0 + height - TOP
            )

    def _fit_labels(self, ax: Axes, tile: Bbox, renderer: RendererAgg) -> None:
        """Pull in the sides where long tick labels or an inset colour bar leave the tile."""
        inches = self.dpi_scale_trans.inverted()
        drawn = ax.get_tightbbox(renderer, bbox_extra_artists=ax.child_axes) or ax.bbox
        drawn, box = drawn.transformed(inches), ax.bbox.transformed(inches)
        left, right = max(tile.x0 + GAP - drawn.x0, 0), max(drawn.x1 + GAP - tile.x1, 0)
        self._move(ax, box.x0 + left, box.y0, box.x1 - right, box.y1)

    def _move(self, ax: Axes, x0: float, y0: float, x1: float, y1: float) -> None:
        width, height = self.get_size_inches()
        ax.set_position(Bbox.from_extents(x0 / width, y0 / height, x1 / width, y1 / height))
