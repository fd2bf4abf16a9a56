"""An invented gearbox factory with departments of real sizes. Writes gearbox_works.json.

Gearboxes for engines fade, and a line for electric axles arrives in the second year. Today's
layout grew over decades, and the budget pays for only part of a better one. Lengths are in metres.
"""

from itertools import pairwise
from pathlib import Path

import numpy as np

import dflpb

YEARS = ["2027", "2028", "2029", "2030"]
BUDGET = [45_000, 55_000, 20_000, 0]
FLOOR = (84, 48)
COST_PER_PALLET_METRE = 0.02

# Today's rectangle (x, y, width, height), and what a move costs.
DEPARTMENTS = {
    "Receiving": ((0, 16, 10, 16), 0),
    "Bar store": ((62, 36, 22, 12), 9_000),
    "Sawing": ((0, 0, 12, 9), 8_000),
    "Turning": ((12, 18, 15, 13), 30_000),
    "Gear cutting": ((58, 0, 16, 12), 34_000),
    "Hardening": ((30, 38, 18, 10), 120_000),
    "Grinding": ((14, 0, 13, 11), 26_000),
    "Housings": ((0, 36, 20, 12), 38_000),
    "Washing": ((30, 0, 8, 6), 7_000),
    "Assembly": ((57, 17, 15, 14), 22_000),
    "Test stands": ((22, 37, 6, 11), 14_000),
    "Paint": ((50, 40, 10, 8), 25_000),
    "Gauges": ((78, 0, 3, 3), 2_000),
    "Shipping": ((74, 16, 10, 16), 0),
    "E-axle line": (None, 40_000),
}
RIGID = ["Hardening", "Paint", "Test stands", "Washing"]  # machines, which can only be turned
ARRIVING = {"E-axle line": [0, 220, 220, 220]}  # square metres by year

PILLARS = [(x - 0.4, y - 0.4, 0.8, 0.8) for x in (28, 56) for y in (14, 34)]
STAIRS = (40, 0, 5, 4)
DOCKS = ["Receiving", "Shipping"]
AT_THE_STACKS = {"Hardening": (0, 35, 84, 13), "Paint": (0, 35, 84, 13)}  # on the north wall

# The route from Receiving, and the pallets that take it each year.
PRODUCTS = {
    "gears": (
        "Bar store, Sawing, Turning, Gear cutting, Hardening, Grinding, Washing, Assembly",
        [9_000, 8_000, 6_000, 4_000],
    ),
    "gearboxes": (
        "Housings, Washing, Assembly, Test stands, Paint, Shipping",
        [12_000, 10_000, 8_000, 5_000],
    ),
    "axle shafts": (
        "Bar store, Sawing, Turning, Grinding, E-axle line",
        [0, 3_000, 7_000, 10_000],
    ),
    "electric axles": (
        "Housings, Washing, E-axle line, Test stands, Shipping",
        [0, 4_000, 9_000, 14_000],
    ),
    "samples": ("Grinding, Gauges, Grinding", [1_500] * 4),
}


def gearbox_works():
    names = list(DEPARTMENTS)
    today = {name: place for name, (place, _) in DEPARTMENTS.items() if place}
    pallets = np.zeros((len(YEARS), len(names), len(names)))
    for product, (route, volumes) in PRODUCTS.items():
        steps = ["Receiving"] * (product != "samples") + route.split(", ")
        for origin, destination in pairwise(steps):
            pallets[:, names.index(origin), names.index(destination)] += volumes
    areas = {name: [width * height] * len(YEARS) for name, (*_, width, height) in today.items()}
    return dflpb.AreaProblem(
        (pallets * COST_PER_PALLET_METRE).round(2),
        np.transpose([(areas | ARRIVING)[name] for name in names]),
        FLOOR,
        [cost for _, cost in DEPARTMENTS.values()],
        sizes={name: today[name][2:] for name in RIGID},
        max_aspect=2.5,
        clearance=2,
        obstacles=[*PILLARS, STAIRS],
        pins={name: today[name] for name in DOCKS},
        zones=AT_THE_STACKS,
        budget=BUDGET,
        initial_layout=today,
        departments=names,
        periods=YEARS,
        name="Gearbox works",
        unit="m",
    )


if __name__ == "__main__":
    dflpb.write(gearbox_works(), Path(__file__).with_suffix(".json"))
