"""Draws Vega-Lite and Vega specifications as inline SVG, in the pages' style."""

import re
from typing import Any

import vl_convert
from markupsafe import Markup, escape

Spec = dict[str, Any]

FONT = "Arial, Liberation Sans, Helvetica, sans-serif"
INK, MUTED, RULE = "#1c2530", "#566270", "#dfe3e8"
# Dark enough to carry white text, and distinct for colour-blind readers.
PALETTE = ["#1f4e79", "#b45f06", "#2b7a78", "#7b4f9d", "#8c3b4a", "#3d74b0", "#6b6b1f", "#7a5540"]
LEVEL_COLOURS = {"high": "#b3261e", "watch": "#a86400", "unknown": "#6b7580", "low": "#2e7048"}

_LABELS = {"labelFontSize": 11, "labelColor": MUTED, "titleFontSize": 11, "titleColor": MUTED}
_CONFIG = {
    "font": FONT,
    "background": None,
    "aria": False,
    "view": {"stroke": None},
    "range": {"category": PALETTE},
    "axis": {**_LABELS, "titleFontWeight": "normal", "gridColor": RULE, "domainColor": RULE, "tickColor": RULE},
    "legend": {**_LABELS, "labelColor": INK, "orient": "bottom", "title": None, "labelLimit": 320},
    "text": {"fontSize": 11, "color": INK},
}
_NUMBER_LOCALES = {
    "en": {"decimal": ".", "thousands": ",", "grouping": [3], "currency": ["", ""], "minus": "-"},
    "pl": {"decimal": ",", "thousands": "\u00a0", "grouping": [3], "currency": ["", ""], "minus": "-"},
}
# Vega writes these for interaction, which a still picture has no use for.
_UNUSED = re.compile(
    r'<path class="(?:background|foreground)"[^>]*/>| (?:class|pointer-events|aria-hidden|xmlns:xlink|xmlns)="[^"<>]*"'
)


def to_svg(spec: Spec, description: str, lang: str = "en") -> Markup:
    """`description` is what a screen reader says. A chart may hold its own data only: nothing is fetched."""
    options: dict[str, Any] = {"allowed_base_urls": [], "format_locale": _NUMBER_LOCALES[lang]}
    if "marks" in spec:
        svg = vl_convert.vega_to_svg(spec, **options)
    else:
        svg = vl_convert.vegalite_to_svg(spec, config=_CONFIG, **options)
    bare = re.sub(r"<[^>]*>", lambda tag: _UNUSED.sub("", tag[0]), svg)
    return Markup(f'<svg class="chart" role="img" aria-label="{escape(description)}"{bare.removeprefix("<svg")}')
