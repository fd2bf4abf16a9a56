"""The model of unequal areas in naive Python. A plant is a dict of AreaProblem's arguments.

It uses nothing of dflpb, and takes plain lists, with pins and zones by name.
"""

import math
from itertools import combinations

TOLERANCE = 1e-7
NOWHERE = [0, 0, 0, 0]


def entry(plant, key, t, i, default=None):
    """Of an argument that is one value, (N,) or (T, N)."""
    value = plant.get(key)
    if isinstance(value, list):
        value = value[t][i] if isinstance(value[0], list) else value[i]
    return default if value is None else value


def names_of(plant):
    return plant.get("departments") or [f"D{i + 1}" for i in range(len(plant["flow"][0]))]


def size_of(plant, i):
    return plant["sizes"][i] if plant.get("sizes") else None


def area_of(plant, t, i):
    size = size_of(plant, i)
    return size[0] * size[1] if size else entry(plant, "areas", t, i)


def slack_of(plant):
    return TOLERANCE * max(plant["floor"])


def distance(plant, a, b):
    dx = a[0] + a[2] / 2 - b[0] - b[2] / 2
    dy = a[1] + a[3] / 2 - b[1] - b[3] / 2
    return math.hypot(dx, dy) if plant.get("metric") == "straight-line" else abs(dx) + abs(dy)


def depth(a, b):
    """How far two rectangles reach into each other; negative where they are apart."""
    return min(min(a[k] + a[k + 2], b[k] + b[k + 2]) - max(a[k], b[k]) for k in (0, 1))


def is_inside(a, b, slack):
    return all(a[k] >= b[k] - slack and a[k] + a[k + 2] <= b[k] + b[k + 2] + slack for k in (0, 1))


def to_walls(floor, own):
    x, y, width, height = own
    return {"N": floor[1] - y - height, "E": floor[0] - x - width, "S": y, "W": x}


def are_equal(a, b, slack):
    return all(abs(p - q) <= slack for p, q in zip(a, b, strict=True))


def handling(plant, plan):
    return [
        sum(
            flow * distance(plant, layout[i], layout[k])
            for i, row in enumerate(plant["flow"][t])
            for k, flow in enumerate(row)
        )
        for t, layout in enumerate(plan)
    ]


def moves(plant, plan):
    """(period, department, spend) for each move."""
    found, before = [], plant.get("initial_layout") or plan[0]
    for t, layout in enumerate(plan):
        for i, (old, new) in enumerate(zip(before, layout, strict=True)):
            if not are_equal(old, new, slack_of(plant)):
                way = distance(plant, old, new) if old[2] and new[2] else 0
                rate = entry(plant, "shift_cost_per_distance", t, i, 0)
                found.append((t, i, entry(plant, "shift_cost", t, i, 0) + rate * way))
        before = layout
    return found


def spend(plant, plan):
    made = moves(plant, plan)
    return [sum(cost for when, _, cost in made if when == t) for t in range(len(plan))]


def cost(plant, plan):
    totals = zip(handling(plant, plan), spend(plant, plan), strict=True)
    return sum(
        (a + b) / (1 + plant.get("discount_rate", 0)) ** t for t, (a, b) in enumerate(totals)
    )


def broken_alone(plant, t, i, own):
    slack, size, area = slack_of(plant), size_of(plant, i), area_of(plant, t, i)
    short, long = sorted(own[2:])
    name = names_of(plant)[i]
    pin, zone, sides = (plant.get(key, {}).get(name) for key in ("pins", "zones", "walls"))
    keeps = {
        "floor": is_inside(own, [0, 0, *plant["floor"]], slack),
        "pin": not pin or (is_inside(own, pin, slack) and is_inside(pin, own, slack)),
        "zone": not zone or is_inside(own, zone, slack),
        "wall": not sides or any(to_walls(plant["floor"], own)[side] <= slack for side in sides),
    }
    if size:
        turned = entry(plant, "rotate", t, i, True) and are_equal(own[2:], size[::-1], slack)
        keeps["size"] = turned or are_equal(own[2:], size, slack)
    else:
        keeps["area"] = abs(short * long - area) <= TOLERANCE * area
        keeps["aspect"] = long / short <= entry(plant, "max_aspect", t, i, math.inf) * (
            1 + TOLERANCE
        )
        keeps["side"] = short >= entry(plant, "min_side", t, i, 0) - slack
    hit = ["obstacle" for block in plant.get("obstacles", []) if depth(own, block) > slack]
    return [rule for rule, kept in keeps.items() if not kept] + hit


def broken(plant, plan):
    """(period, rule) for each rule that the plan breaks, sorted."""
    found, slack = [], slack_of(plant)
    for t, layout in enumerate(plan):
        placed = []
        for i, own in enumerate(layout):
            if not area_of(plant, t, i):
                found += [(t, "absent")] * any(own)
            elif not any(own):
                found.append((t, "assignment"))
            else:
                found += [(t, rule) for rule in broken_alone(plant, t, i, own)]
                placed.append(own)
        for a, b in combinations(placed, 2):
            if depth(a, b) > slack - plant.get("clearance", 0):
                found.append((t, "overlap" if depth(a, b) > slack else "clearance"))
        for *pair, length in plant.get("apart", ()):
            both = [layout[i] for i in map(names_of(plant).index, pair) if area_of(plant, t, i)]
            if len(both) == 2 and all(map(any, both)) and depth(*both) > slack - length:
                found.append((t, "apart"))
    if plant.get("budget") is not None:
        spent = spend(plant, plan)
        for t in range(len(plan)):
            span = slice(0 if plant.get("carry_over", True) else t, t + 1)
            if sum(spent[span]) > sum(plant["budget"][span]) * (1 + 2e-12):
                found.append((t, "budget"))
    return sorted(found)


def assert_sound(plant, result):
    """The plan keeps the rules, costs what is said, and what stays does so bit for bit."""
    plan = result.plan.tolist()
    assert broken(plant, plan) == []
    scale = sum(abs(f) for table in plant["flow"] for row in table for f in row) * slack_of(plant)
    assert math.isclose(result.cost, cost(plant, plan), rel_tol=1e-10, abs_tol=1e-6 * scale)
    layouts = [plant.get("initial_layout") or plan[0], *plan]
    changed = [
        (t, i)
        for t, layout in enumerate(plan)
        for i, own in enumerate(layout)
        if own != layouts[t][i]
    ]
    assert changed == [(t, i) for t, i, _ in moves(plant, plan)]
