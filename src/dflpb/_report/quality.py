"""How good a plan is, in a planner's words: what is proven, and what is only evidence."""

from __future__ import annotations

import math

from dflpb._base.text import amount, gap_percent, percent
from dflpb._model.evidence import NEAR, Evidence
from dflpb._model.result import Result

WIDE_GAP = 0.1
SEARCHING = ("hybrid", "search", "exact")
WIDE_GAP_IN_WORDS = (
    "A wide gap does not mean that much is wasted: for a plant like this, what can be proven "
    "usually lies far below what any plan can reach."
)
_ADVICE = {
    "agreed": "That is evidence, not proof, that more time would gain little.",
    "quiet": "That is too little agreement to go by, so more time may still help.",
    "improving": "More time is likely to help.",
}


def quality_in_words(result: Result) -> str:
    """A wide gap comes after the evidence, which then says more."""
    if result.status != "optimal" and _bound_is_attained(result):
        best = f"The best plan costs {amount(result.lower_bound)}, and the exact method finds it"
        return f"{best}. It saves {gap_percent(result.gap)} over this one."
    proven = gap_in_words(result.status, result.lower_bound, result.gap)
    seen = evidence_in_words(result)
    parts = [seen, proven, WIDE_GAP_IN_WORDS] if has_wide_gap(result) else [proven, seen]
    return " ".join(filter(None, parts))


def has_wide_gap(result: Result) -> bool:
    """One that is the bound's doing, as far as is known. A weak method's may well be its own."""
    if result.status == "optimal" or result.method not in SEARCHING or _bound_is_attained(result):
        return False
    return math.isfinite(result.lower_bound) and result.gap > WIDE_GAP


def _bound_is_attained(result: Result) -> bool:
    bounds = result.details.get("bounds")
    return isinstance(bounds, dict) and "exact" in bounds


def gap_in_words(status: str, lower_bound: float, gap: float) -> str:
    if status == "optimal":
        return "This plan is proven optimal: no plan that keeps the rules costs less."
    if not math.isfinite(lower_bound):
        return "No lower bound was computed, so it is not known how much a better plan could save."
    limit = f"No plan that keeps the rules can cost less than {amount(lower_bound)}"
    if math.isfinite(gap):
        limit += f", so a better plan could save at most {gap_percent(gap)}"
    return f"{limit}. That is a proven limit, not a plan: this one may already be the best."


def evidence_in_words(result: Result) -> str:
    """Empty where the optimum is known, or there is no evidence."""
    evidence = result.evidence
    if evidence is None or result.status == "optimal" or _bound_is_attained(result):
        return ""
    return f"{_agreement(evidence)} {_progress(evidence)} {_ADVICE[evidence.verdict]}"


def _agreement(evidence: Evidence) -> str:
    if not evidence.searches:
        return "The run was too short for an independent search to compare with."
    searches = f"{evidence.searches:,} independent search" + "es" * (evidence.searches > 1)
    more, within = evidence.near - evidence.same, f"within {percent(NEAR)} of"
    if evidence.same:
        others = f", and {more:,} more {within} it" if more else ""
        return f"Of {searches}, {evidence.same:,} ended at this plan's cost{others}."
    if more:
        return f"Of {searches}, {more:,} ended {within} this plan's cost."
    if evidence.nearest is None:
        return f"Of {searches}, none found a plan."
    return f"Of {searches}, the best ended {gap_percent(evidence.nearest)} above this plan's cost."


def _progress(evidence: Evidence) -> str:
    share = math.floor(100 * evidence.unbeaten)
    stood = f"The plan stood unbeaten for the last {share}% of the run"
    if not share:
        stood = "The plan was found at the very end of the run"
    if evidence.late_gain and evidence.unbeaten < 0.5:
        return f"{stood}, whose second half saved {percent(evidence.late_gain)}."
    return f"{stood}."
