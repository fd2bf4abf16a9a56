import dataclasses
import math
import pickle

import pytest

import dflpb
from dflpb._model.evidence import Evidence, weigh
from dflpb._report.quality import WIDE_GAP_IN_WORDS, quality_in_words

PLANTS = {
    "locations": (dflpb.generate_plant(12, 3), 20_000),
    "areas": (dflpb.generate_area_plant(6), 30_000),
}


def test_weighs_the_searches_and_the_work():
    ends = [1000, 1000.0001, 1001, 1003, math.inf]
    evidence = Evidence(**weigh(ends, [(0, 2000), (10, 1010), (75, 1000.0001), (99, 1000)], 100))
    assert evidence == Evidence(
        searches=5, same=2, near=3, nearest=0, unbeaten=0.25, late_gain=0.01
    )
    assert evidence.verdict == "improving"
    assert dataclasses.replace(evidence, late_gain=0).verdict == "agreed"
    assert dataclasses.replace(evidence, late_gain=0, near=1).verdict == "quiet"


def test_costs_of_zero_or_less_and_a_late_first_plan():
    assert weigh([-90], [(0, -100)], 1)["nearest"] == pytest.approx(0.1)
    assert weigh([5, 0], [(0, 0)], 1)["same"] == 1
    late = Evidence(**weigh([math.inf], [(9, 5)], 10))
    assert (late.nearest, late.late_gain, late.verdict) == (None, None, "improving")


@pytest.mark.parametrize("kind", PLANTS)
def test_both_kinds_give_the_same_evidence_on_any_threads_and_store_it(kind, tmp_path):
    problem, iterations = PLANTS[kind]
    one, three = (dflpb.solve(problem, "search", iterations=iterations, threads=k) for k in (1, 3))
    assert one.evidence == three.evidence
    assert one.evidence.searches > 1 and 0 <= one.evidence.unbeaten < 1
    dflpb.write(one, tmp_path / "plan.json")
    assert dflpb.read_result(tmp_path / "plan.json").evidence == one.evidence
    assert pickle.loads(pickle.dumps(one)).evidence == one.evidence


@pytest.mark.parametrize("kind", PLANTS)
def test_a_start_is_not_handed_to_the_independent_searches(kind):
    problem = dflpb.generate_plant(50, 1) if kind == "locations" else dflpb.generate_area_plant(14)
    good = dflpb.solve(problem, "search", iterations=200_000)
    evidence = dflpb.solve(problem, "search", iterations=3000, start=good).evidence
    assert evidence.searches > 0
    assert (evidence.same, evidence.verdict) == (0, "quiet")


def test_there_is_none_for_a_proof_another_method_another_plan_or_a_damaged_record():
    problem, iterations = PLANTS["locations"]
    assert dflpb.solve(dflpb.generate_plant(4, 2)).evidence is None
    assert dflpb.solve(problem, "pairwise").evidence is None
    result = dflpb.solve(problem, "search", iterations=iterations)
    assert dataclasses.replace(result, cost=result.cost - 1).evidence is None
    for damaged in ("text", result.details["evidence"] | {"near": "many"}):
        assert dataclasses.replace(result, details={"evidence": damaged}).evidence is None


@pytest.mark.parametrize(
    ("ends", "improvements", "words"),
    [
        (
            [1, 1, 1.001, 2],
            [(10, 1)],
            "Of 4 independent searches, 2 ended at this plan's cost, and 1",
        ),
        ([1, 1, 1], [(10, 1)], "last 90% of the run. That is evidence, not proof"),
        ([1.0501], [(10, 1)], "Of 1 independent search, the best ended 5.1% above"),
        ([1.05], [(0, 1.02), (100, 1)], "second half saved 2%. More time is likely to help."),
        ([], [(10, 1)], "too short for an independent search"),
    ],
)
def test_the_words_put_the_evidence_before_a_wide_gap(ends, improvements, words):
    result = dflpb.solve(PLANTS["locations"][0], "search", iterations=0)
    details = {"evidence": weigh(ends, improvements, 100) | {"cost": 1}}
    wide, narrow = (
        quality_in_words(dataclasses.replace(result, cost=1, lower_bound=bound, details=details))
        for bound in (0.5, 0.99)
    )
    assert wide.index(words) < wide.index("No plan") < wide.index(WIDE_GAP_IN_WORDS)
    assert narrow.index("No plan") < narrow.index(words) and WIDE_GAP_IN_WORDS not in narrow
