"""Look at a ChainUpload as its reader does."""

import ipywidgets


def on_show(upload, kind):
    """The widgets of this kind that a reader sees without unfolding anything."""
    found = list(upload.widget().children)
    for each in found:
        found += () if isinstance(each, ipywidgets.Accordion) else getattr(each, "children", ())
    return [each for each in found if isinstance(each, kind)]


def boxes(upload):
    (extras,) = on_show(upload, ipywidgets.Accordion)
    every = *on_show(upload, ipywidgets.Text | ipywidgets.Dropdown), *extras.children[0].children
    return {box.description: box for box in every}


def shown(upload):
    return "".join(each.value for each in on_show(upload, ipywidgets.HTML))
