"""Answers to "what if": the baselines, the budget frontier, sensitivity and uncertainty."""
