"""A few rigid machines as a mixed-integer program for HiGHS. It uses nothing of dflpb."""

import random
from collections import defaultdict
from itertools import combinations

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from tests import area_reference as reference


class Sum:
    """A linear expression: a coefficient by each variable's number, and the constant by None."""

    def __init__(self, terms):
        self.terms = terms if isinstance(terms, dict) else {None: terms}

    def __add__(self, other):
        terms = defaultdict(float, self.terms)
        for key, value in (other if isinstance(other, Sum) else Sum(other)).terms.items():
            terms[key] += value
        return Sum(dict(terms))

    def __mul__(self, factor):
        return Sum({key: value * factor for key, value in self.terms.items()})

    def __sub__(self, other):
        return self + other * -1

    __radd__, __rmul__ = __add__, __mul__


class Program:
    def __init__(self, big):
        self.big, self.upper, self.whole, self.rows = big, [], [], []

    def variable(self, upper, whole=False):
        self.upper.append(upper)
        self.whole.append(whole)
        return Sum({len(self.upper) - 1: 1})

    def choice(self):
        return self.variable(1, whole=True)

    def at_most(self, left, right):
        self.rows.append(Sum(0) + left - right)

    def magnitude(self, value, exact=False):
        """At least |value|. A cost that rewards it needs it exact."""
        size = self.variable(self.big)
        self.at_most(value, size)
        self.at_most(value * -1, size)
        if exact:
            negative = self.choice()
            self.at_most(size, value + 2 * self.big * negative)
            self.at_most(size + value + 2 * self.big * negative, 2 * self.big)
        return size

    def keep_apart(self, a, b, gap):
        """Returns for each axis whether it is the one that parts them."""
        sides = [[self.choice(), self.choice()] for _ in "xy"]
        for k in (0, 1):
            for side, first, second in zip(sides[k], (a, b), (b, a), strict=True):
                self.at_most(first[k] + first[k + 2] + gap + self.big * side, second[k] + self.big)
        self.at_most(1, sum(sides[0]) + sum(sides[1]))
        return [sum(pair) for pair in sides]

    def vector(self, expression):
        return [expression.terms.get(k, 0) for k in range(len(self.upper))]

    def minimise(self, goal):
        """The variables' values, or None if there are none that fit."""
        limits = [-row.terms.get(None, 0) for row in self.rows]
        rows = LinearConstraint(list(map(self.vector, self.rows)), ub=limits)
        cost, whole = self.vector(goal), np.array(self.whole)
        options = {"mip_rel_gap": 0}
        found = milp(
            cost, constraints=rows, integrality=whole, bounds=Bounds(0, self.upper), options=options
        )
        if found.status == 2:
            return None
        assert found.status == 0, found.message
        # A choice that is off by HiGHS's tolerance would let rectangles overlap a little.
        chosen = found.x.round()
        fixed = Bounds(np.where(whole, chosen, 0), np.where(whole, chosen, self.upper))
        return milp(cost, constraints=rows, bounds=fixed).x

    def value(self, expression, values):
        return float(np.dot(self.vector(expression), values) + expression.terms.get(None, 0))


def steps(a, b):
    return [a[k] + a[k + 2] * 0.5 - b[k] - b[k + 2] * 0.5 for k in (0, 1)]


def rectangle(program, plant, i):
    (width, height), floor = plant["sizes"][i], plant["floor"]
    turned = program.choice() if plant["rotate"][i] and width != height else Sum(0)
    own = [*map(program.variable, floor), turned * (height - width) + width]
    own.append(turned * (width - height) + height)
    for k in (0, 1):
        program.at_most(own[k] + own[k + 2], floor[k])
    for block in plant["obstacles"]:
        program.keep_apart(own, list(map(Sum, block)), 0)
    return own


def handling(program, plant, t, layout):
    total = Sum(0)
    for i, k in combinations(range(len(layout)), 2):
        parted = program.keep_apart(layout[i], layout[k], plant["clearance"])
        if flow := plant["flow"][t][i][k] + plant["flow"][t][k][i]:
            least = (min(plant["sizes"][i]) + min(plant["sizes"][k])) / 2 + plant["clearance"]
            for step, along in zip(steps(layout[i], layout[k]), parted, strict=True):
                length = program.magnitude(step, exact=flow < 0)
                program.at_most(least * along, length)  # implied, but it shortens the proof
                total += flow * length
    return total


def spend(program, plant, before, layout):
    total = Sum(0)
    for i, (old, new) in enumerate(zip(before, layout, strict=True)):
        moved = program.choice()
        for k in range(3):
            program.at_most(new[k] - old[k], program.big * moved)
            program.at_most(old[k] - new[k], program.big * moved)
        way = sum(program.magnitude(step) for step in steps(new, old))
        total += plant["shift_cost"][i] * moved + plant["shift_cost_per_distance"] * way
    return total


def best_plan(plant):
    """As nested lists; None if there is no feasible plan."""
    program = Program(big=max(plant["floor"]) + plant["clearance"] + 8)
    today = plant.get("initial_layout")
    before = today and [list(map(Sum, own)) for own in today]
    goal, spent, plan = Sum(0), [], []
    for t in range(len(plant["flow"])):
        layout = [rectangle(program, plant, i) for i in range(len(plant["sizes"]))]
        spent.append(spend(program, plant, before, layout) if before else Sum(0))
        goal += (handling(program, plant, t, layout) + spent[t]) * (
            1 + plant["discount_rate"]
        ) ** -t
        if "budget" in plant:
            span = slice(0 if plant["carry_over"] else t, t + 1)
            program.at_most(sum(spent[span]), sum(plant["budget"][span]))
        plan.append(before := layout)
    if (values := program.minimise(goal)) is None:
        return None
    return [[[program.value(v, values) for v in own] for own in layout] for layout in plan]


def machines(seed, n, periods):
    """A plant that may or may not have a plan. Today's machines stand anywhere on the floor."""
    rng = random.Random(f"{seed} {n} {periods}")
    floor = [rng.randint(9, 14), rng.randint(6, 10)]
    sizes = [[rng.randint(3, 12) / 2, rng.randint(2, 8) / 2] for _ in range(n)]
    volumes = [0, 0, *range(1, 10), *[-4] * rng.choice((0, 0, 2))]
    plant = {
        "flow": [
            [[rng.choice(volumes) * (i != k) for k in range(n)] for i in range(n)]
            for _ in range(periods)
        ],
        "floor": floor,
        "sizes": sizes,
        "rotate": [rng.random() < 0.7 for _ in sizes],
        "clearance": rng.choice((0, 0.5, 1)),
        "obstacles": [[rng.randint(2, 7), rng.randint(1, 4), 1, 1.5]][: rng.randint(0, 1)],
        "shift_cost": [rng.randint(0, 15) for _ in sizes],
        "shift_cost_per_distance": rng.choice((0, 0.5, 2)),
        "carry_over": rng.random() < 0.5,
        "discount_rate": rng.choice((0, 0.2)),
    }
    if rng.random() < 0.6:
        plant["initial_layout"] = [
            [*(rng.randint(0, int(floor[k] - size[k])) for k in (0, 1)), *size] for size in sizes
        ]
    if rng.random() < 0.6:
        plant["budget"] = [rng.randint(8, 40), rng.randint(0, 20)][:periods]
    return plant


def optimum(plant):
    """The least cost, by the naive reference; None if there is no feasible plan."""
    if (plan := best_plan(plant)) is None:
        return None
    assert all(rule == "budget" for _, rule in reference.broken(plant, plan))  # by rounding
    return reference.cost(plant, plan)
