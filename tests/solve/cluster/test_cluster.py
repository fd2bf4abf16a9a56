import json
import math
import os
import signal
import socket
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial

import pytest

import dflpb
from dflpb._cli.main import main
from dflpb._solve.cluster.connection import connect
from dflpb._solve.cluster.jobs import abandoned, map_jobs
from dflpb._solve.cluster.searches import TOPIC
from tests import reference
from tests.analysis.enumeration import two_seasons
from tests.native.work import hall
from tests.platforms import sends_signals
from tests.solve.cluster.processes import Cluster, wait_for

pytest.importorskip("distributed")

LONG = 600  # a time limit that no test waits for


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with closing(Cluster(tmp_path_factory.mktemp("cluster"))) as cluster:
        yield cluster


@pytest.fixture
def client(cluster):
    with connect(cluster.address) as client:
        cluster.scale(client, 2)
        yield client


@pytest.fixture
def problem():
    return reference.random_problem(11, departments=14, periods=4)


def assert_valid(result, problem):
    assert reference.is_feasible(problem, result.plan.tolist())
    assert result.cost == pytest.approx(reference.cost(problem, result.plan.tolist()))
    assert -math.inf < result.lower_bound <= result.cost
    assert result.method != "auto"


def wait_until_idle(client):
    wait_for(
        lambda: not any(client.run(lambda dask_worker: len(dask_worker.active_threads)).values())
    )


def test_map_jobs_uses_the_workers(cluster, client):
    answers = dict(map_jobs(lambda k: (k * k, os.getpid()), range(12), client))
    assert {k: square for k, (square, _) in answers.items()} == {k: k * k for k in range(12)}
    assert {pid for _, pid in answers.values()} <= {worker.pid for worker in cluster.workers}
    with pytest.raises(ValueError, match="invalid literal"):
        list(map_jobs(int, ["1", "x"], client))


def test_map_jobs_without_a_client():
    assert list(map_jobs(abs, [-3, 4], None)) == [(0, 3), (1, 4)]
    assert not abandoned()


def test_rounds_share_the_best_plan_and_a_seed_gives_one_plan(client, problem):
    one, other = (
        dflpb.solve(problem, "search", iterations=20_000, client=client) for _ in range(2)
    )
    assert_valid(one, problem)
    assert [(r["workers"], r["answers"]) for r in one.details["cluster"]] == [(2, 2), (2, 2)]
    assert one.plan.tolist() == other.plan.tolist()
    again = dflpb.solve(problem, "search", iterations=1, start=one, seed=5, client=client)
    assert again.cost <= one.cost


@pytest.mark.parametrize("method", ["auto", "hybrid", "paper", "annealing", "pairwise"])
def test_every_method_runs_on_the_workers(client, problem, method):
    result = dflpb.solve(problem, method, iterations=2, client=client)
    assert_valid(result, problem)
    assert result.details["cluster"][0]["answers"] == 2


def test_a_proof_comes_home(client):
    result = dflpb.solve(two_seasons(), "exact", client=client)
    assert (result.cost, result.status) == (108, "optimal")
    assert [entry["workers"] for entry in result.details["cluster"]] == [1]


def test_rectangles_are_searched_in_rounds_and_a_near_miss_comes_home(client):
    one, other = (dflpb.solve(hall(), iterations=40_000, client=client) for _ in range(2))
    assert [(r["workers"], r["answers"]) for r in one.details["cluster"]] == [(2, 2), (2, 2)]
    assert dflpb.check(hall(), one).feasible and one.plan.tolist() == other.plan.tolist()
    assert one.method == "search" and one.lower_bound == dflpb.lower_bound(hall())
    crowded = dflpb.AreaProblem([[0, 1], [0, 0]], floor=(5, 5), sizes=[(3, 3)] * 2)
    with pytest.raises(dflpb.NoPlanError, match="has no room for"):
        dflpb.solve(crowded, iterations=40_000, client=client)


def test_a_workers_refusal_is_raised_here(client, problem):
    with pytest.raises(dflpb.InputError, match="alpha"):
        dflpb.solve(problem, "paper", alpha=7, client=client)


@pytest.mark.filterwarnings("ignore:no worker")  # on a busy machine, none answers in time
def test_the_time_limit_and_the_target_end_the_run(client, problem):
    timed = dflpb.solve(problem, "search", time_limit=0.3, client=client)
    assert_valid(timed, problem)
    target = dflpb.solve(problem, "search", iterations=1).cost * 1.02
    assert dflpb.solve(problem, time_limit=LONG, target=target, client=client).cost <= target
    wait_until_idle(client)


def test_the_callback_hears_of_plans_within_a_round_and_can_stop_the_workers(client, problem):
    result = dflpb.solve(
        problem, "search", time_limit=LONG, client=client, callback=lambda r: len(r.history) > 1
    )
    assert_valid(result, problem)
    assert result.cost < result.history[0][1]
    assert result.details["cluster"][0]["answers"] == 0
    wait_until_idle(client)


def test_ctrl_c_keeps_the_workers_best_plan(client, problem):
    def interrupt(so_far):
        if len(so_far.history) > 1:
            signal.raise_signal(signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(dflpb.Interrupted) as stop:
            dflpb.solve(problem, "search", time_limit=LONG, client=client, callback=interrupt)
    finally:
        signal.signal(signal.SIGINT, before)
    assert_valid(stop.value.result, problem)
    assert stop.value.result.cost < stop.value.result.history[0][1]
    wait_until_idle(client)


def test_analyses_equal_the_local_ones(client):
    problem = two_seasons(budget=[0, 12])
    frontier = partial(dflpb.frontier, problem, "exact", points=5)
    assert [p.cost for p in frontier(client=client).points] == [p.cost for p in frontier().points]
    scenarios = partial(dflpb.solve_scenarios, problem, [0.1, 1, 3], method="exact")
    regrets = [[o.regret for o in scenarios(client=c).outcomes] for c in (client, None)]
    assert regrets[0] == regrets[1] and regrets[0][0] > 0
    moving = dflpb.sensitivity(problem, "exact", handling=[], client=client).moving
    assert (moving.high, moving.above, moving.proven) == (1.5, "budget", True)


def test_the_command_line(cluster, client, problem, tmp_path, capsys):
    dflpb.write(problem, path := tmp_path / "plant.json")
    shared = [str(path), "--iterations", "2", "--json", "--scheduler", cluster.address]
    assert main(["solve", *shared]) == 0
    assert json.loads(capsys.readouterr().out)["details"]["cluster"][0]["answers"] == 2
    assert main(["frontier", *shared, "--budgets", "500,900"]) == 0
    assert len(json.loads(capsys.readouterr().out)["points"]) == 2


@sends_signals
def test_a_stalled_scheduler_is_waited_for_but_not_past_the_time_limit(cluster, client, problem):
    def resume(so_far):
        if so_far.runtime > 0.3:
            cluster.scheduler.send_signal(signal.SIGCONT)

    cluster.scheduler.send_signal(signal.SIGSTOP)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)
            assert_valid(dflpb.solve(problem, "search", time_limit=0.3, client=client), problem)
        result = dflpb.solve(problem, "search", iterations=2, client=client, callback=resume)
    finally:
        cluster.scheduler.send_signal(signal.SIGCONT)
    assert [entry["answers"] for entry in result.details["cluster"]] == [2, 2]


def test_a_killed_worker_loses_nothing(cluster, client, problem):
    costs = []

    def kill_one(so_far):
        if len(so_far.history) > 1 and not costs:
            costs.append(so_far.cost)
            cluster.kill(cluster.workers[0])

    result = dflpb.solve(problem, "search", time_limit=3, client=client, callback=kill_one)
    assert_valid(result, problem)
    assert result.cost <= costs[0]
    wait_for(lambda: len(client.nthreads()) == 1)


def test_without_any_worker_the_rest_is_done_here(cluster, client, problem, monkeypatch):
    monkeypatch.setattr("dflpb._solve.cluster.connection.PATIENCE_SECONDS", 0.2)

    def kill_all(so_far):
        if len(so_far.history) > 1:
            for worker in cluster.workers:
                cluster.kill(worker)
        return len(caught) > 0

    with pytest.warns(RuntimeWarning, match="on this machine") as caught:
        result = dflpb.solve(problem, "search", time_limit=LONG, client=client, callback=kill_all)
    assert_valid(result, problem)
    with pytest.warns(RuntimeWarning, match="on this machine"):
        assert dict(map_jobs(abs, [-1, -2], client)) == {0: 1, 1: 2}
    with pytest.warns(RuntimeWarning, match="on this machine"):
        assert dflpb.frontier(two_seasons(), client=client).points[-1].cost == 108


def test_a_first_worker_is_waited_for(cluster, client, problem, monkeypatch):
    monkeypatch.setattr("dflpb._solve.cluster.connection.PATIENCE_SECONDS", 60)
    for worker in cluster.workers:
        cluster.kill(worker)
    wait_for(lambda: not client.nthreads())
    with warnings.catch_warnings(), ThreadPoolExecutor(3) as pool:
        warnings.simplefilter("error", RuntimeWarning)
        filters = list(warnings.filters)
        solved = pool.submit(dflpb.solve, problem, "search", iterations=9, client=client)
        curve = pool.submit(dflpb.frontier, two_seasons(), client=client)
        pool.submit(cluster.scale, client, 1)
        assert [entry["answers"] for entry in solved.result().details["cluster"]] == [1, 1]
        assert curve.result().points[-1].cost == 108
        assert warnings.filters == filters


def test_an_adaptive_cluster_starts_from_no_worker(problem, monkeypatch):
    from distributed import Client, LocalCluster

    monkeypatch.setattr("dflpb._solve.cluster.connection.PATIENCE_SECONDS", 60)
    loopback = {"protocol": "tcp", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, processes=False, **loopback) as own, Client(own) as client:
        own.adapt(minimum=0, maximum=1, interval="50ms", wait_count=1)
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            assert dflpb.frontier(two_seasons(), client=client).points[-1].cost == 108
            wait_for(lambda: not client.nthreads())
            result = dflpb.solve(problem, "search", iterations=9, client=client)
    assert [entry["answers"] for entry in result.details["cluster"]] == [1, 1]


def test_reports_are_heard_after_the_program_unsubscribed(client, problem):
    dflpb.solve(problem, "search", iterations=2, client=client)
    client.unsubscribe_topic(TOPIC)
    heard = dflpb.solve(
        problem, "search", time_limit=LONG, client=client, callback=lambda r: len(r.history) > 1
    )
    assert heard.details["cluster"][0]["answers"] == 0
    wait_until_idle(client)


def test_a_killed_scheduler_loses_nothing(tmp_path, problem):
    with closing(Cluster(tmp_path)) as cluster, connect(cluster.address) as client:
        cluster.scale(client, 1)

        def kill(so_far):
            if len(so_far.history) > 1:
                cluster.kill(cluster.scheduler)
            return len(caught) > 0

        with pytest.warns(RuntimeWarning, match="on this machine") as caught:
            result = dflpb.solve(problem, "search", time_limit=LONG, client=client, callback=kill)
    assert_valid(result, problem)
    assert result.cost < result.history[0][1]
    with pytest.raises(dflpb.InputError, match="not connected"):
        dflpb.solve(problem, client=client)


def test_an_address_where_nobody_listens(monkeypatch):
    monkeypatch.setattr("dflpb._solve.cluster.connection.CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(dflpb.InputError, match="cannot reach"), connect(address):
            pass


@pytest.mark.parametrize("address", ["", "tcp://", "tcp://127.0.0.1:port", "127.0.0.1:99999"])
def test_what_is_no_address(address):
    with pytest.raises(dflpb.InputError, match="HOST:PORT"), connect(address):
        pass


def test_dask_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(dflpb.InputError, match="needs Dask: pip install"), connect(""):
        pass
    script = (
        "import sys, dflpb; dflpb.frontier(dflpb.Problem([[1]], [[1]]));"
        "sys.exit('dask' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
