"""What floors of either kind are drawn with in a terminal."""

from __future__ import annotations

from dflpb._cli import console

MOVED = "*"
MOVED_STYLE = "bold yellow"
MARGIN = 2

UP, DOWN, LEFT, RIGHT = 8, 4, 2, 1
CORNERS = " ───│┌┐┬│└┘┴│├┤┼"  # by the sum of the walls that meet there
_PLAIN = str.maketrans("─│┌┐┬└┘┴├┤┼▒", "-|+++++++++#")


def wall(symbols: str) -> console.Styled:
    """In ASCII, where the terminal has nothing better."""
    shown = symbols if console.can_print(CORNERS + "▒") else symbols.translate(_PLAIN)
    return console.styled(shown, "dim" if symbols.strip() else "")
