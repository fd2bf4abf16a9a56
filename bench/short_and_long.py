"""Short solves of a generated plant, judged by the best of those and one long solve."""

import numpy as np

import dflpb


def add_options(parser, short, long):
    parser.add_argument("--plant-seed", type=int, default=1000)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--short", type=float, default=short)
    parser.add_argument("--long", type=float, default=long)


def short_and_long(plant, args):
    """The short solves' mean gap, the long solve, and the best of all."""
    short = [dflpb.solve(plant, time_limit=args.short, seed=s) for s in range(args.seeds)]
    long = dflpb.solve(plant, time_limit=args.long, seed=args.seeds)
    best = min([*short, long], key=lambda run: run.cost)
    return np.mean([run.cost for run in short]) / best.cost - 1, long, best
