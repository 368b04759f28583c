import json
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import duckdb
import polars as pl
import pytest

import forewarn
from forewarn.record.transaction import writing
from forewarn.record.warehouse import Warehouse
from tests.support import FAILING, command, load, process, query, results, statement, value, write_table

resource = pytest.importorskip("resource", reason="these tests use POSIX signals and limits")

TABLES = ("statements", "scores", "risk_flags", "alerts")


@pytest.fixture(scope="module")
def night(tmp_path_factory):
    """A published warehouse with a new file in its inbox, and its tables before and after the next run."""
    folder = tmp_path_factory.mktemp("night")
    load(folder / "evening", statement("A", 2022), statement("B", 2022))
    write_table(folder / "evening" / "inbox" / "new.csv", statement("A", like=FAILING), statement("C"))
    shutil.copytree(folder / "evening", folder / "morning")
    steps = killed_run(folder / "morning", 0).stdout.split()
    return folder / "evening", steps, results(folder / "evening", TABLES), results(folder / "morning", TABLES)


def killed_run(warehouse, step):
    script = Path(__file__).with_name("killed_run.py")
    return subprocess.run([sys.executable, script, warehouse, str(step)], capture_output=True, text=True, check=False)


def assert_recovers(warehouse, after):
    forewarn.run(warehouse=warehouse)
    assert results(warehouse, TABLES) == after
    assert pl.read_parquet(warehouse / "record" / "statements", missing_columns="insert").height == 4
    assert pl.read_parquet(warehouse / "exports" / "risk_flags.parquet").height == 4
    assert not (warehouse / ".staging").exists()


@pytest.mark.slow
@pytest.mark.parametrize("point", range(20))
def test_a_killed_run_leaves_the_old_or_the_new_tables_and_the_next_completes(night, tmp_path, point):
    evening, steps, before, after = night
    # Every step inside the database and around the commit, and the rest spread evenly.
    vital = [place for place, name in enumerate(steps) if name in {"remove", "add", "finish"}]
    vital += [steps.index("os.rename") + offset for offset in range(4)]
    rest = [place for place in range(len(steps)) if place not in vital]
    places = vital + [rest[number * (len(rest) - 1) // 12] for number in range(13)]
    assert len(set(places)) == 20

    warehouse = shutil.copytree(evening, tmp_path / "warehouse")
    assert killed_run(warehouse, places[point] + 1).returncode == -signal.SIGKILL
    assert results(warehouse, TABLES) in (before, after)
    assert_recovers(warehouse, after)


@pytest.mark.parametrize("stage", ["record", "copy", "database"])
def test_a_failed_write_publishes_nothing(night, tmp_path, stage):
    evening, _, before, after = night
    warehouse = shutil.copytree(evening, tmp_path / "warehouse")
    size = (warehouse / "forewarn.duckdb").stat().st_size
    largest_file = 1000 if stage == "record" else size // 2
    options = ["--full"] if stage == "database" else []

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))

    outcome = process("run", "--no-prefect", *options, "--warehouse", warehouse, preexec_fn=limit_files)
    assert outcome.status == 1
    assert "File too large" in outcome.stderr
    assert "Traceback" not in outcome.stderr
    assert results(warehouse, TABLES) == before
    assert_recovers(warehouse, after)


def test_a_second_writer_is_refused_and_readers_are_not(tmp_path):
    load(tmp_path, statement())
    with writing(Warehouse(tmp_path)):
        outcome = process("run", "--no-prefect", "--warehouse", tmp_path)
        assert command("screen", "--warehouse", tmp_path).status == 0
    assert (outcome.status, "another run is writing" in outcome.stderr) == (1, True)


def test_a_reader_keeps_its_tables_through_a_publish(tmp_path):
    load(tmp_path, statement("A"))
    with duckdb.connect(tmp_path / "forewarn.duckdb", read_only=True) as direct, forewarn.connect(tmp_path) as ours:
        load(tmp_path, statement("B"))
        for reader in (direct, ours):
            assert reader.execute("select distinct company_id from scores").fetchall() == [("A",)]
        assert value(tmp_path, "select count(*) from companies") == 2


def test_the_log_of_a_client_that_wrote_cannot_spoil_the_next_file(tmp_path):
    load(tmp_path, statement("A"))
    vandal = (
        "import duckdb, os, sys; db = duckdb.connect(sys.argv[1]); db.execute('delete from companies'); os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", vandal, tmp_path / "forewarn.duckdb"], check=True)
    assert (tmp_path / "forewarn.duckdb.wal").exists()
    load(tmp_path, statement("B"))
    assert query(tmp_path, "select company_id from companies order by 1") == [("A",), ("B",)]


def test_a_damaged_database_is_rebuilt_with_its_history(tmp_path):
    load(tmp_path, statement())
    before = results(tmp_path, TABLES)
    (tmp_path / "forewarn.duckdb").write_bytes(b"damaged" * 9999)
    assert "`forewarn run` rebuilds it" in command("screen", "--warehouse", tmp_path).stderr
    forewarn.run(warehouse=tmp_path)
    assert results(tmp_path, TABLES) == before


@pytest.mark.parametrize("line", [["run", "--no-prefect"], ["screen"], ["forget", "A"]])
def test_a_newer_format_is_refused(tmp_path, line):
    load(tmp_path, statement())
    manifest = tmp_path / "record" / "manifest.json"
    newer = json.dumps(json.loads(manifest.read_text()) | {"format_version": 99, "novelty": 1})
    manifest.write_text(newer)
    outcome = command(*line, "--warehouse", tmp_path)
    assert (outcome.status, "format version 99" in outcome.stderr, manifest.read_text()) == (1, True, newer)


def test_a_record_without_its_manifest_is_never_swept_away(tmp_path):
    load(tmp_path, statement())
    (tmp_path / "record" / "manifest.json").unlink()
    assert "manifest.json is missing" in command("run", "--no-prefect", "--warehouse", tmp_path).stderr
    assert list((tmp_path / "record" / "statements").iterdir())
