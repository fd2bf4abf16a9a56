"""The colours that the page and the plots share."""

from __future__ import annotations

import colorsys

INK = "#1c2733"
MUTED = "#5a6775"
BLUE = "#1f5fa8"
PALE = "#d9e2ec"
WASH = "#f4f7fa"
FAINT = "#9aa8b6"
EDGE = "#aeb7c1"
DETAIL = "#435160"  # small text on a department's colour
MOVED = "#c2410c"
MOVED_TEXT = "#8a2a05"
OBSTACLE = "#66727f"
ZONE = "#0f766e"

_GOLDEN_TURN = 0.381966  # keeps successive hues apart however many there are


def department_colour(index: int) -> str:
    """Light enough for dark text, and the same in every period and every output."""
    hue = (0.58 + index * _GOLDEN_TURN) % 1
    lightness = (0.84, 0.77, 0.89)[index // 8 % 3]
    return "#" + "".join(f"{round(255 * v):02x}" for v in colorsys.hls_to_rgb(hue, lightness, 0.55))
