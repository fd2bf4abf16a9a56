"""The linear relaxations, and the table of probabilities that they give."""
