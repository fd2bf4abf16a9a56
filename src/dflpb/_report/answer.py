"""What a manager reads first: the total, the savings, the spend and how good the plan is."""

from __future__ import annotations

from dataclasses import dataclass

from dflpb._analysis.baselines import Baseline, Baselines, baselines
from dflpb._base.text import amount, counted, percent, period_title
from dflpb._model.kinds import model_of
from dflpb._model.result import Result
from dflpb._report.quality import quality_in_words


@dataclass(frozen=True)
class Card:
    id: str
    label: str
    figure: str
    note: str
    tone: str = ""


@dataclass(frozen=True)
class Answer:
    lead: str
    cards: list[Card]
    gap: str


def answer(result: Result) -> Answer:
    problem, others = result.problem, baselines(result)
    model = model_of(problem)
    over = f"Handling and moves over {counted(problem.n_periods, 'period')}"
    if problem.discount_rate:
        over += f", discounted at {100 * problem.discount_rate:g}% a period"
    if model.is_static:
        over = "Each flow times the distance that it travels"
    cards = [Card("total", "Total cost", amount(result.cost), over)]
    if others.today is not None:
        note = ", with the moves that new areas force" if others.today.adapted else ""
        note += "" if others.today.feasible else f", but {others.today.flaw(model.placement_rules)}"
        cards.append(_saving("saving-today", "today's layout", "Keeping it", others.today, note))
        cards += [] if model.is_static else [_payback(result, others)]
    if problem.n_periods > 1 and others.never_moving is not None:
        best = "The best single layout" + ("" if others.never_moving.proven else " found")
        note = "" if others.today is None else ", with the moves to reach it"
        cards.append(_saving("saving", "never moving", best, others.never_moving, note))
    cards += _mean_distance(result) if model.is_static else [_spend(result)]
    gap = quality_in_words(result)
    return Answer(_lead(result, others), cards, gap)


def _mean_distance(result: Result) -> list[Card]:
    flow = result.problem.flow
    if flow is None or flow.min() < 0 or not flow.any():
        return []
    mean = amount(result.cost / flow.sum(dtype=float))
    mean += f" {unit}" if (unit := getattr(result.problem, "unit", None)) else ""
    return [Card("distance", "Average distance", mean, "Over all that is carried")]


def _spend(result: Result) -> Card:
    budget, costs = result.problem.budget, result.breakdown
    limit = "with no budget set"
    if budget is not None:
        limit = f"from a budget of {amount(sum(budget.tolist()))}"
    note = f"{counted(len(costs.moves), 'move')}, {limit}"
    return Card("spend", "Spend on moves", amount(sum(costs.spend.tolist())), note)


def _saving(key: str, name: str, subject: str, other: Baseline, note: str) -> Card:
    share = f"{percent(abs(other.share))} " if other.share else ""
    costs = f"{subject} costs {amount(other.cost)}{note}"
    if other.saving < 0:
        return Card(key, f"Extra cost over {name}", amount(-other.saving), f"{share}more. {costs}")
    note = f"{share}less. {costs}" if share else costs
    tone = "good" if other.saving else ""
    return Card(key, f"Saving over {name}", amount(other.saving), note, tone)


def _payback(result: Result, others: Baselines) -> Card:
    if others.payback is not None:
        note = "From then on, the savings over today's layout cover the spend"
        return Card("payback", "Pays back in", period_title(others.payback), note)
    if not result.spend.any():
        return Card("payback", "Payback", "Not needed", "The plan spends nothing")
    if others.today is not None and others.today.adapted and others.today.saving >= 0:
        return Card("payback", "Payback", "Not needed", "The plan spends only what it must")
    return Card("payback", "Payback", "None", "The savings do not cover the spend in these periods")


def _lead(result: Result, others: Baselines) -> str:
    problem, moves = result.problem, result.breakdown.moves
    if not moves:
        if others.today is not None:
            return "Keep today's layout: no move was found that pays and keeps the rules."
        if problem.n_periods == 1:
            return f"The layout below costs {amount(result.cost)}."
        if others.never_moving is None or others.never_moving.saving >= 0:
            return "Set up one layout and keep it: no move was found that pays and keeps the rules."
        return "This plan sets up one layout and keeps it."
    model, made = model_of(problem), counted(len(moves), "move")
    made += "" if model.is_static else f" for {amount(sum(result.spend.tolist()))}"
    lead = f"Make {made}"
    if problem.n_periods > 1:
        when = "starting" if moves[0].period != moves[-1].period else "all"
        lead += f", {when} in {period_title(moves[0].period)}"
    if (other := others.today or others.never_moving) is None:
        return f"{lead}. No single layout would serve, because the areas change."
    against = "keeping today's layout" if others.today else "never moving"
    if other.saving > 0:
        net = "That" if model.is_static else "After paying for the moves, that"
        return f"{lead}. {net} saves {amount(other.saving)} over {against}."
    if not other.feasible:
        return (
            f"{lead}. Today's layout cannot stay, because it {other.flaw(model.placement_rules)}."
        )
    if other.adapted and not other.saving:
        return f"{lead}. The changing areas force them; no other move was found that pays."
    return f"This plan makes {made}, but does not beat {against}."
