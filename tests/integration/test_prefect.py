"""The flow against real Prefect servers and a real Dask cluster, all on loopback."""

import errno
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import httpx
import pytest

import forewarn
from tests.filing_builder import Figures, build_filing
from tests.support import FAILING, process, results, statement, value, write_table

pytestmark = pytest.mark.slow


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(look, seconds=180):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(httpx.TransportError):
            if found := look():
                return found
        time.sleep(0.3)
    pytest.fail("it never happened")


def answer(api, path, body=None):
    """Asks until the server has it. While its SQLite file is busy it answers 503, which its own client retries too."""

    def ask():
        response = api.request("GET" if body is None else "POST", path, json=body)
        if not response.is_success:
            print(path, response.status_code, response.text)
        return response.is_success and response.json()

    return eventually(ask)


@contextmanager
def running(*line, env):
    child = subprocess.Popen([sys.executable, "-m", *map(str, line)], env=env, start_new_session=True)
    try:
        yield child
    finally:
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
        child.wait()


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return os.environ | {"PREFECT_HOME": str(tmp_path_factory.mktemp("prefect"))}


@pytest.fixture(scope="module")
def server(home):
    """The environment for using the server, and a client of its API."""
    port = free_port()
    quiet = {"DO_NOT_TRACK": "1", "PREFECT_SERVER_ANALYTICS_ENABLED": "false"}
    env = home | quiet | {"PREFECT_API_URL": f"http://127.0.0.1:{port}/api", "PREFECT_RUNNER_POLL_FREQUENCY": "1"}
    with (
        running("prefect", "server", "start", "--host", "127.0.0.1", "--port", port, "--no-ui", env=env),
        httpx.Client(base_url=env["PREFECT_API_URL"], timeout=30) as api,
    ):
        eventually(lambda: api.get("/health").is_success)
        yield env, api


def test_the_flow_starts_its_own_server_and_is_quiet(home, tmp_path):
    write_table(tmp_path / "inbox" / "a.csv", statement(like=FAILING), statement("B", revenue="lots"))
    outcome = process("run", "--warehouse", tmp_path, env=home)
    assert (outcome.status, outcome.stdout) == (3, "")
    assert not any(noise in outcome.stderr for noise in ("Traceback", "INFO", "WARNING", "ERROR")), outcome.stderr
    assert value(tmp_path, "select risk_level from risk_flags") == "high"


def test_the_served_deployment_runs(server, tmp_path):
    env, api = server
    write_table(tmp_path / "inbox" / "a.csv", statement(like=FAILING, company_name="[x](y)|<script>"))
    with running("forewarn", "serve", "--cron", "0 2 29 2 *", "--unit", "1000", "--warehouse", tmp_path, env=env):
        deployment = answer(api, "/deployments/name/forewarn/nightly")
        schedule = deployment["schedules"][0]["schedule"]
        assert (schedule["cron"], schedule["timezone"]) == ("0 2 29 2 *", "Europe/Warsaw")
        run_id = answer(api, f"/deployments/{deployment['id']}/create_flow_run", {"idempotency_key": "once"})["id"]

        def final_state():
            state = answer(api, f"/flow_runs/{run_id}")["state_type"]
            return state if state in {"COMPLETED", "FAILED", "CRASHED"} else None

        assert eventually(final_state) == "COMPLETED"
    assert value(tmp_path, "select equity from statements") == -300_000
    (artifact,) = answer(api, "/artifacts/filter", {"artifacts": {"flow_run_id": {"any_": [run_id]}}})
    assert "1 high" in artifact["data"]
    assert "<script>" not in artifact["data"]
    assert "[x](y)" not in artifact["data"]


def test_two_dask_workers_give_the_same_results(server, tmp_path):
    distributed = pytest.importorskip("distributed")
    env, _ = server
    rows = [statement(f"C{number}", year, revenue=number * year) for number in range(20) for year in (2022, 2023)]
    inputs = write_table(tmp_path / "in" / "a.csv", *rows).parent
    (inputs / "filing.xml").write_bytes(build_filing(Figures(), Figures()))
    forewarn.run(inputs, warehouse=tmp_path / "local")
    layout = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**layout, env=env) as cluster, cluster.get_client() as client:
        outcome = process("run", inputs, "--dask", cluster.scheduler_address, "--warehouse", tmp_path / "dask", env=env)
        assert outcome.status == 0, outcome.stderr
        tasks_done = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert len(tasks_done) == 2
    assert min(tasks_done.values()) > 0
    assert results(tmp_path / "dask") == results(tmp_path / "local")


def test_only_passing_faults_are_retried(server):
    script = f"""
from forewarn.job.launch import prepare_for_prefect
prepare_for_prefect()
from prefect import flow
from forewarn.errors import ForewarnError, WarehouseBusyError
from forewarn.job import flow as ours
ours.RETRY_PAUSES[:] = [0.01] * 3

@flow
def attempts():
    for fault in OSError({errno.ESTALE}, ""), WarehouseBusyError(), OSError({errno.ENOSPC}, ""), ForewarnError():
        tries = []
        def work():
            tries.append(1)
            if len(tries) < 3:
                raise fault
        try:
            ours.run_task("work", work)
        except Exception:
            pass
        print(len(tries))
attempts()
"""
    assert subprocess.check_output([sys.executable, "-c", script], env=server[0], text=True).split() == list("3311")


@pytest.mark.parametrize(
    ("cron", "status", "words"), [("0 2 * * *", 1, "prefect server start"), ("at two", 2, "is not a schedule")]
)
def test_serve_says_what_it_needs(home, tmp_path, cron, status, words):
    outcome = process("serve", "--cron", cron, "--warehouse", tmp_path, env=home)
    assert (outcome.status, words in outcome.stderr) == (status, True)
