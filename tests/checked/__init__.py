"""Tests of the checked builds alone. tests/sanitize.py names them; pytest would not find them."""
