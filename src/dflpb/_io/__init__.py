"""Reads and writes problems and results. One format a file, over one table reader.

source (bytes, text) → sheets (cells) → survey, records (tables) → flows, floors, sizes, rules →
assemble. Last, `tables.ledger` accounts for the cells that nothing has read.
"""
