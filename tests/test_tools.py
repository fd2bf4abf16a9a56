"""The checks before a release cover what they say."""

import json

import numpy as np

from tools import plans, versions, workspace


def test_the_oldest_versions_include_those_of_every_extra_for_users():
    pinned = versions.at_their_oldest(workspace.requirements("test"))
    names = {line.partition("==")[0] for line in pinned if "==" in line}
    assert {"numpy", "python-calamine", "matplotlib", "ezdxf", "dask[distributed]"} <= names
    assert "setuptools" not in names


def test_platforms_are_compared_by_both_kinds_of_plan(capsys):
    plans.main()
    found = json.loads(capsys.readouterr().out)["plans"]
    assert {np.ndim(plan) for _, plan in found.values()} == {2, 3}
