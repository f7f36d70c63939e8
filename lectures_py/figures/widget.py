"""The notebook's front end: ipywidgets sliders that call the explorer's function live."""

import uuid
from base64 import b64encode
from collections.abc import Mapping
from html import escape
from typing import Any

import ipywidgets

from lectures_py.figures._canvas import Canvas
from lectures_py.figures._lasting import LastingCopy
from lectures_py.figures._svg import picture_html
from lectures_py.figures.declaration import Declaration
from lectures_py.figures.parts import Choice, Slider
from lectures_py.figures.style import palette_variables

DARK_THEMES = '[data-jp-theme-light="false"], .vscode-dark, html[theme="dark"]'  # the last is Colab
# A label beside its control would leave a slider no track, so it goes above.
ON_A_PHONE = """@media (max-width: 700px) {
  .lp-widget .widget-inline-hbox {flex-wrap: wrap; height: auto}
  .lp-widget .widget-inline-hbox > .widget-label {width: 100% !important; text-align: left}
  .lp-widget .widget-hbox {flex-wrap: wrap}
  .lp-widget .widget-hbox > .widget-vbox {flex-basis: 100% !important}
}"""
CSS = f"""<style>
.lp-live {{{palette_variables(dark=False)} padding: 6px; line-height: 1.4}}
.lp-live {{background: var(--lp-paper); color: var(--lp-ink)}}
:is({DARK_THEMES}) .lp-live {{{palette_variables(dark=True)} background: none}}
.lp-live > div {{display: flex; flex-wrap: wrap; justify-content: center}}
.lp-live svg {{flex: 1 1 300px; min-width: 34%}}
.lp-live :has(> svg:nth-child(3)) > svg {{flex: 0 1 25%; min-width: min(50%, 200px)}}
.lp-live .lp-readouts label {{padding: 4px 14px; text-align: center}}
.lp-live output {{display: block; font-size: 1.25em; font-weight: 600}}
{ON_A_PHONE}
</style>"""


def show_live(explorer: Declaration) -> None:
    """Display the widget, and a picture that follows it and is saved with the notebook."""
    copy = LastingCopy(repr(explorer))
    png = b64encode(explorer.figure()._repr_png_()).decode()  # for viewers that take no HTML
    copy.show(live_widget(explorer, copy), **{"image/png": png})


def live_widget(explorer: Declaration, copy: LastingCopy | None = None) -> ipywidgets.VBox:
    """Sliders and a reset button over the drawing."""
    style = CSS + (copy.hiding_style if copy else "")
    canvas = Canvas(explorer, salt=uuid.uuid4().hex)
    missed: list[Mapping[str, Any]] = []  # frames that the fitted limits did not foresee
    controls = {slider.name: _control(slider) for slider in explorer.sliders}
    # Replacing an HTML widget's text takes one paint, where an Output widget would blank first.
    drawing = ipywidgets.HTML()

    def redraw(change: Any = None) -> None:
        nonlocal canvas
        values = {name: _value(control) for name, control in controls.items()}
        try:
            frame = explorer.evaluate(**values)
            if advice := canvas.explorer.outside(frame):
                wider = explorer.holding(*missed, frame)
                if len(wider.outside(frame)) < len(advice):
                    missed.append(frame)
                    canvas, advice = Canvas(wider, salt=uuid.uuid4().hex), wider.outside(frame)
            body = canvas.html(frame)
        except Exception as error:
            # Jupyter hides an error in a callback, which would leave a stale figure on show.
            said = f"<pre>{escape(f'{type(error).__name__} at {values}: {error}')}</pre>"
            drawing.value = style + said
            if copy:
                copy.update(said)
            raise
        notes = "".join(f"<p>{escape(sentence)}</p>" for sentence in advice)
        drawing.value = f'{style}<div class="lp-live">{body}{notes}</div>'
        if copy:
            copy.update(_still_html(explorer, body, values, frame) + notes)

    def reset(button: ipywidgets.Button) -> None:
        for name, value in explorer.defaults.items():
            controls[name].value = value

    for control in controls.values():
        control.observe(redraw, names="value")
    button = ipywidgets.Button(description="Reset", layout={"width": "6em", "flex": "none"})
    button.on_click(reset)
    redraw()
    sliders = ipywidgets.VBox(list(controls.values()), layout={"flex": "1"})
    top = ipywidgets.HBox([sliders, button], layout={"align_items": "center"})
    return ipywidgets.VBox([top, drawing], layout={"max_width": "880px"}).add_class("lp-widget")


def _value(control: ipywidgets.ValueWidget) -> Any:
    # A browser's slider reports 0.15 as 0.15000000000000002.
    return control.value if isinstance(control.value, str) else round(control.value, 12)


def _control(slider: Slider | Choice) -> ipywidgets.ValueWidget:
    shared = {
        "value": slider.default,
        "description": slider.label,
        "style": {"description_width": "17em"},
        "layout": {"width": "96%"},
    }
    if isinstance(slider, Choice) or slider.only_stops or not slider.step:
        menu = ipywidgets.Dropdown if isinstance(slider, Choice) else ipywidgets.SelectionSlider
        return menu(options=[(slider.text(stop), stop) for stop in slider.stops], **shared)
    control = ipywidgets.IntSlider if isinstance(slider.default, int) else ipywidgets.FloatSlider
    # The browser's "g" pads with zeros, so show just the decimals that the stops have.
    decimals = max(len(f"{stop:.8f}".rstrip("0").partition(".")[2]) for stop in slider.stops)
    spec = f".{decimals}f" if slider.format == "g" else slider.format
    low, high = slider.stops[0], slider.stops[-1]
    return control(min=low, max=high, step=slider.step, readout_format=spec, **shared)


def _still_html(
    explorer: Declaration, body: str, values: Mapping[str, Any], frame: Mapping[str, Any]
) -> str:
    """The panels in `body` as pictures, with the sliders and readouts written under them."""
    drawings = [f"<svg{piece.partition('</svg>')[0]}</svg>" for piece in body.split("<svg")[1:]]
    descriptions = [explorer.description or explorer.name] + [""] * (len(drawings) - 1)
    settings = [f"{each.label}: {each.text(values[each.name])}" for each in explorer.sliders]
    readouts = [f"{each.label}: {each.text(frame[each.key])}" for each in explorer.readouts]
    lines = "<br>".join(escape(" · ".join(line)) for line in (settings, readouts) if line)
    pictures = "".join(map(picture_html, drawings, descriptions))
    return f"<div>{pictures}</div><p>{lines}<br><em>Run this cell to move the sliders.</em></p>"
