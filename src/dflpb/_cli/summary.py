"""A result for people. The answer comes last, where a terminal leaves it in sight."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence

from dflpb._analysis.baselines import Baseline, baselines
from dflpb._base.text import amount, gap_percent, percent, period_title
from dflpb._cli import console
from dflpb._cli.console import styled
from dflpb._cli.layouts import print_layouts
from dflpb._model.kinds import model_of
from dflpb._model.result import Result
from dflpb._report.quality import WIDE_GAP_IN_WORDS, evidence_in_words, has_wide_gap
from dflpb._report.tables import move_table


def print_plan(result: Result, budget_origin: str | None) -> None:
    problem = result.problem
    size = model_of(problem).size_in_words(brief=True)
    console.say(f"{problem.name}: {size}" if problem.name else size, "bold")
    print_layouts(problem, result.plan)
    _print_moves(result)
    if not model_of(problem).is_static:
        _print_costs(result)
    if budget_origin:
        console.say(f"  {budget_origin}", "dim")
    if "lp_solver" in result.details:
        _print_paper_figures(result)


def print_answer(result: Result, saved: Sequence[str]) -> None:
    _print_totals(result)
    _print_evidence(result)
    console.say()
    console.say(f"Found by {result.method} in {console.seconds(result.runtime)}.", "dim")
    if saved:
        console.say(f"Saved {', '.join(saved)}.", "dim")


def _print_moves(result: Result) -> None:
    if result.breakdown.moves:
        static = model_of(result.problem).is_static
        moves = move_table(result.breakdown, static=static)
        console.heading("Moves")
        console.table(moves.head, moves.rows, align="lll" if static else "llllr")


def _print_costs(result: Result) -> None:
    problem, parts = result.problem, result.breakdown
    columns = {"Handling": parts.handling, "Spend": parts.spend}
    totals = [parts.handling.sum(), parts.spend.sum()]
    title = "Costs (no budget)"
    if problem.budget is not None:
        assert parts.available is not None and parts.left_over is not None
        columns |= {"Budget": problem.budget}
        if problem.carry_over:
            columns |= {"Available": parts.available}
        columns |= {"Left over": parts.left_over}
        totals += [sum(problem.budget.tolist()), *[None] * (len(columns) - 3)]
        title = f"Costs (unspent budget {'carries over' if problem.carry_over else 'lapses'})"
    if problem.discount_rate:
        columns["Discounted"] = model_of(problem).discounted(parts.handling + parts.spend)
        totals.append(result.cost)
    console.heading(title)
    console.table(
        ["Period", *columns],
        zip(problem.periods, *columns.values(), strict=True),
        footer=["Total", *totals] if problem.n_periods > 1 else None,
    )


def _print_paper_figures(result: Result) -> None:
    """Those of the steps that had time to run."""
    details, rows = result.details, []
    if "lp_objective" in details:
        solver = "by HiGHS" if details["lp_solver"] == "highs" else "as an assignment a period"
        capped = "at the cap; see --cap" if details["replications_capped"] else ""
        rows += [
            ["LP objective", details["lp_objective"], f"{details['relaxation']}, solved {solver}"],
            ["Mean probability", details["mean_probability"], ""],
            ["Draws needed", details["replications"], capped],
        ]
    if spread := details.get("spread"):
        deviation = f"standard deviation {amount(spread['deviation'])}"
        rows += [
            ["Plans sampled", spread["samples"], ""],
            ["Best sample", spread["best"], ""],
            ["Mean sample", spread["mean"], deviation],
            ["Worst sample", spread["worst"], ""],
        ]
    for step, seconds in result.timings.items():
        name = step.replace("lp_", "LP ").replace("_", " ")
        rows.append([f"Time: {name}", console.seconds(seconds), ""])
    console.heading("The paper's method")
    console.table(None, rows, align="lrl")


def _print_totals(result: Result) -> None:
    problem, others = result.problem, baselines(result)
    rate = problem.discount_rate
    remark = f"discounted at {100 * rate:g}% a period" if rate else ""
    rows = [[styled("Total cost", "bold"), styled(amount(result.cost), "bold green"), remark]]
    if others.today is not None:
        remark = _saving(others.today)
        if others.payback is not None:
            remark += f", and pays back in {period_title(others.payback)}"
        if not others.today.feasible:
            remark += f"; today's {others.today.flaw(model_of(problem).placement_rules)}"
        rows.append(["Today's layout", amount(others.today.cost), remark])
    single = others.never_moving if problem.n_periods > 1 else None
    if single is not None:
        label = "Never moving" if others.today is None else "Never moving again"
        rows.append([label, amount(single.cost), _saving(single)])
    rows.append(_bound(result))
    console.heading("Result")
    console.table(None, rows, align="lrl")
    if others.today is not None and others.today.adapted:
        console.say("  (Today's layout is costed with the moves that new areas force.)", "dim")
    if single is not None:
        which = "the best single layout" + ("" if single.proven else " found")
        when = "held throughout" if others.today is None else "set up at the start"
        console.say(f"  ({label} is {which}, {when}.)", "dim")


def _print_evidence(result: Result) -> None:
    parts = [evidence_in_words(result), WIDE_GAP_IN_WORDS if has_wide_gap(result) else ""]
    if words := " ".join(filter(None, parts)):
        console.heading("How good is it?")
        for line in textwrap.wrap(words, max(20, min(console.page_width(), 100) - 4)):
            console.say(f"  {line}")


def _saving(baseline: Baseline) -> str:
    share = f" ({percent(abs(baseline.share))})" if baseline.share else ""
    if baseline.saving < 0:
        return f"the plan loses {amount(-baseline.saving)}{share}"
    return f"the plan saves {amount(baseline.saving) if baseline.saving else 'nothing'}{share}"


def _bound(result: Result) -> list[str]:
    if result.status == "optimal":
        return ["Lower bound", amount(result.cost), styled("the plan is proven optimal", "green")]
    if not math.isfinite(result.lower_bound):
        return ["Lower bound", "none", "the gap is unknown; --bound-time gives a bound its time"]
    room = amount(result.cost - result.lower_bound)
    gap = gap_percent(result.gap) if math.isfinite(result.gap) else room
    return [
        "Lower bound",
        amount(result.lower_bound),
        f"gap {gap}: no plan can save more than that",
    ]
