"""Seeded plants with all the rules drawn together, each built around a plan that keeps them.

The floor is tiled into cells, by straight cuts and by pinwheels. Each department stands in a cell
of its own, and the rules and the budget are then read off the plan, often with nothing to spare.
"""

import math
import random
from itertools import combinations

import dflpb
from tests import area_reference as reference

FILLS = (1, 0.97, 0.9, 0.9, 0.8, 0.8, 0.65, 0.5)


def tiles(rng, floor, count):
    cells = [[0, 0, *floor]]
    while len(cells) < count:
        cells.sort(key=lambda cell: cell[2] * cell[3] * rng.uniform(0.3, 1))
        x, y, w, h = cells.pop()
        if count - len(cells) >= 5 and max(w / h, h / w) < 2 and rng.random() < 0.15:
            a, c = (side * rng.uniform(0.28, 0.38) for side in (w, h))
            b, d = (side * rng.uniform(0.62, 0.72) for side in (w, h))
            cells += [[x, y, b, c], [x + b, y, w - b, d], [x + a, y + d, w - a, h - d]]
            cells += [[x, y + c, a, h - c], [x + a, y + c, b - a, d - c]]
        elif (share := rng.uniform(0.3, 0.7)) and w > h:
            cells += [[x, y, w * share, h], [x + w * share, y, w - w * share, h]]
        else:
            cells += [[x, y, w, h * share], [x, y + h * share, w, h - h * share]]
    rng.shuffle(cells)
    return cells


def anywhere_in(rng, cell, size):
    corner = [cell[k] + (cell[k + 2] - size[k]) * rng.choice((0, 1, rng.random())) for k in (0, 1)]
    return [*corner, *size]


def filling(rng, cell, fill):
    share = rng.random()
    return anywhere_in(rng, cell, [cell[2] * fill**share, cell[3] * fill ** (1 - share)])


def later_layout(rng, layout, cells, kinds, fill):
    """Some departments arrive, close, change their area, shift, or trade cells."""
    layout = list(layout)
    free = [i for i, kind in enumerate(kinds) if kind == "free"]
    if len(free) > 1 and rng.random() < 0.3:
        i, k = rng.sample(free, 2)
        cells[i], cells[k] = cells[k], cells[i]
        layout[i], layout[k] = layout[k], layout[i]
    for i, kind in enumerate(kinds):
        draw = rng.random()
        if kind == "free" and (draw < 0.1 or (draw < 0.5 and not any(layout[i]))):
            layout[i] = filling(rng, cells[i], fill * rng.choice((1, rng.uniform(0.7, 1))))
        elif kind == "free" and draw < 0.14:
            layout[i] = reference.NOWHERE
        elif kind != "pinned" and draw > 0.9 and any(layout[i]):
            layout[i] = anywhere_in(rng, cells[i], layout[i][2:])
    return layout


def todays_layout(rng, layout, floor):
    """Some stand elsewhere, on others or partly off the floor, and some are yet to arrive."""
    today = []
    for own in layout:
        draw = rng.random()
        if draw < 0.12 and any(own):
            size = rng.choice((own[2:], own[:1:-1], [own[2], 0.8 * own[3]]))
            own = [*(rng.uniform(0, floor[k] - size[k] / 2) for k in (0, 1)), *size]
        today.append(reference.NOWHERE if draw > 0.97 else own)
    return today


def zone_around(rng, places, floor):
    low = [min(own[k] for own in places) - rng.uniform(0, 0.3) * floor[k] for k in (0, 1)]
    high = [max(own[k] + own[k + 2] for own in places) for k in (0, 1)]
    return [*low, *(high[k] - low[k] + rng.choice((0, 0.1, 0.4)) * floor[k] for k in (0, 1))]


def shape_rules(rng, plan, kinds, floor):
    places = [[own for own in column if any(own)] for column in zip(*plan, strict=True)]
    aspects = [max((max(o[2:]) / min(o[2:]) for o in own), default=1) for own in places]
    sides = [min((min(o[2:]) for o in own), default=0) for own in places]
    rules = {
        "areas": [[own[2] * own[3] for own in layout] for layout in plan],
        "max_aspect": [rng.choice((None, math.ceil(2 * a) / 2, max(4, 1.3 * a))) for a in aspects],
        "min_side": [rng.choice((None, None, 0.9 * side, 0.5 * side)) for side in sides],
        "rotate": [rng.random() < 0.7 for _ in kinds],
        "sizes": [None] * len(kinds),
        "pins": {},
        "zones": {},
    }
    for i, (kind, own) in enumerate(zip(kinds, places, strict=True)):
        if kind == "rigid":
            rules["sizes"][i] = own[0][:1:-1] if rules["rotate"][i] and i % 2 else own[0][2:]
        if kind == "pinned":
            rules["pins"][f"D{i + 1}"] = own[0]
        elif own and rng.random() < 0.12:
            rules["zones"][f"D{i + 1}"] = zone_around(rng, own, floor)
    return rules


def flows(rng, plan):
    density, repel = rng.choice((0.15, 0.4, 1)), rng.choice((0, 0, 0.15))

    def between(a, b):
        if a is b or not (any(a) and any(b)) or rng.random() > density:
            return 0
        return rng.randint(1, 50) * (-1 if rng.random() < repel else 1)

    return [[[between(a, b) for b in layout] for a in layout] for layout in plan]


def budget_for(rng, plant, plan):
    spare = rng.choice((1, 1, 1.1, 2))
    budget = [spare * spent for spent in reference.spend(plant, plan)]
    if plant["carry_over"] and rng.random() < 0.5:
        budget = [sum(budget)] + [0] * (len(budget) - 1)
    return budget


def plant_and_plan(seed, most=20):
    """The plant is a dict of AreaProblem's arguments, and the plan is nested lists."""
    rng = random.Random(seed)
    n, periods, fill = rng.randint(2, most), rng.choice((1, 1, 2, 3, 4)), rng.choice(FILLS)
    unit = rng.choice((1, 1, 1000, 0.001))
    side = unit * math.sqrt(n) * rng.uniform(6, 14)
    floor = [side * (stretch := rng.uniform(0.7, 1.8)), side / stretch]
    blocked = rng.choice((0, 0, 1, 2))
    cells = tiles(rng, floor, n + blocked)
    clearance = rng.choice((0, 0.1, 0.25)) * min(min(cell[2:]) for cell in cells)
    floor = [length - clearance for length in floor]
    cells = [[x, y, w - clearance, h - clearance] for x, y, w, h in cells]
    obstacles = [filling(rng, cells.pop(), rng.choice((1, 0.3, 0.02))) for _ in range(blocked)]

    mix = rng.choice(((1, 0, 0), (7, 2, 1), (7, 2, 1), (2, 2, 1)))
    kinds = rng.choices(("free", "rigid", "pinned"), mix, k=n)
    late = [periods > 1 and kind == "free" and rng.random() < 0.1 for kind in kinds]
    plan = [[reference.NOWHERE if late[i] else filling(rng, cells[i], fill) for i in range(n)]]
    while len(plan) < periods:
        plan.append(later_layout(rng, plan[-1], cells, kinds, fill))
    plant = {
        "flow": flows(rng, plan),
        "floor": floor,
        "clearance": clearance,
        "obstacles": obstacles,
        **shape_rules(rng, plan, kinds, floor),
        "metric": rng.choice(("rectilinear", "straight-line")),
        "shift_cost": [unit * rng.randint(0, 400) for _ in kinds],
        "shift_cost_per_distance": rng.choice((0, 0, 5)),
        "carry_over": rng.random() < 0.6,
        "discount_rate": rng.choice((0, 0.1)),
    }
    if rng.random() < 0.5:
        plant["initial_layout"] = todays_layout(rng, plan[0], floor)
    if rng.random() < 0.6:
        plant["budget"] = budget_for(rng, plant, plan)
    return plant, plan


def pairs_apart(rng, plan, names, count, most):
    """Rows for `apart` that the plan keeps, none longer than `most`."""
    rows = []
    for i, k in combinations(range(len(names)), 2):
        gaps = [-reference.depth(one[i], one[k]) for one in plan if any(one[i]) and any(one[k])]
        if (gap := min(gaps, default=most)) > 0.1 * most:
            rows.append([names[i], names[k], min(gap, most)])
    return rng.sample(rows, min(count, len(rows)))


def walls_near(rng, plan, names, floor):
    """Entries for `walls` with each one's nearest wall in the plan, the nearest first."""
    nearest = []
    for name, places in zip(names, zip(*plan, strict=True), strict=True):
        gaps = [reference.to_walls(floor, own) for own in places if any(own)]
        gap, side = min((max((each[side] for each in gaps), default=0), side) for side in "NESW")
        nearest.append((round(gap / max(floor), 9), rng.random(), name, side))
    more = ("", "", "NS", "NESW")
    return {name: side + rng.choice(more) for *_, name, side in sorted(nearest)}


def planted_with(rules, seed, most=20):
    """As `plant_and_plan`, with some more rules that the plan keeps."""
    rng, (plant, plan) = random.Random(seed), plant_and_plan(seed, most)
    names, floor = reference.names_of(plant), plant["floor"]
    if "apart" in rules:
        plant["apart"] = pairs_apart(rng, plan, names, rng.randint(1, 3), min(floor) / 3)
    if "walls" in rules:
        plant["walls"] = {}
        for name, sides in walls_near(rng, plan, names, floor).items():
            if not reference.broken(plant | {"walls": {name: sides}}, plan) and rng.random() < 0.7:
                plant["walls"][name] = sides
    return plant, plan


def generated_with(rules, n, seed, **settings):
    """A generated plant, in which a fifth as many pairs keep apart or departments to walls.

    Half of the pairs are those with the largest flows among the ones that could be chosen.
    """
    rng, count = random.Random(seed), max(n // 5, 1)
    problem = dflpb.generate_area_plant(n, seed=seed, **settings)
    today = dflpb.generate_area_plant(n, seed=seed, **settings | {"today": True}).initial_layout
    plan, names, more = [today.tolist()], problem.departments, {}
    if "apart" in rules:
        flow = problem.flow.sum(axis=0)
        rows = pairs_apart(rng, plan, names, n * n, 15)
        heavy = sorted(rows, key=lambda row: -(flow + flow.T)[tuple(map(names.index, row[:2]))])
        more["apart"] = heavy[: count // 2] + rows[: count - count // 2]
    if "walls" in rules:
        walls = walls_near(rng, plan, names, problem.floor)
        more["walls"] = dict([one for one in walls.items() if one[0] not in problem.pins][:count])
    return problem.replace(**more)
