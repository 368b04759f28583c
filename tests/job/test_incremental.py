import json
import os
import shutil
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import forewarn
from forewarn.job import plan
from forewarn.record import batches
from tests.filing_builder import NIP, Figures, build_filing
from tests.support import FAILING, SOUND, command, load, query, results, statement, value, write_table

rows = st.builds(
    statement,
    company=st.sampled_from("ABC"),
    year=st.integers(2020, 2023),
    like=st.sampled_from([SOUND, FAILING, {"total_assets": 500.0}, {"revenue": 900.0, "net_profit": -3.0}]),
    months=st.sampled_from([12, 12, 6]),
)
tables = st.lists(rows, min_size=1, max_size=5, unique_by=lambda row: (row["company_id"], row["year"]))
steps = st.one_of(
    st.tuples(st.just("table"), st.sampled_from(["x.csv", "y.csv"]), tables),
    st.tuples(st.just("filing"), st.integers(2022, 2023), st.integers(1, 3)),
    st.tuples(st.sampled_from(["rerun", "delete"]), st.none(), st.none()),
)


@settings(max_examples=8)
@given(st.lists(steps, min_size=3, max_size=5))
def test_any_sequence_of_loads_gives_the_tables_of_a_full_rebuild(tmp_path_factory, sequence):
    warehouse = tmp_path_factory.mktemp("sequence")
    load(warehouse, statement("A", 2021), statement("B", 2022), statement("Z", 2023), name="x.csv")
    inbox = warehouse / "inbox"
    for action, first, second in sequence:
        if action == "table":
            write_table(inbox / first, *second)
        elif action == "filing":
            filing = build_filing(Figures().times(second), Figures(), year=first, prepared_on=date(2024, second, 1))
            (inbox / f"{first}-{second}.xml").write_bytes(filing)
        elif action == "delete":
            shutil.rmtree(inbox)
            inbox.mkdir()
        assert forewarn.run(warehouse=warehouse).note is None
    step_by_step = results(warehouse)
    assert forewarn.run(warehouse=warehouse, full=True).alerts == 0
    assert results(warehouse) == step_by_step


def test_batches_do_not_change_results(tmp_path, monkeypatch):
    table = [statement(f"C{number}", year, revenue=number * year) for number in range(9) for year in (2022, 2023)]
    load(tmp_path, *table)
    whole = results(tmp_path)
    monkeypatch.setattr(batches, "ROWS_PER_BATCH", 5)
    forewarn.run(warehouse=tmp_path, full=True)
    assert results(tmp_path) == whole


def test_only_touched_companies_are_scored_with_their_later_periods(tmp_path):
    load(tmp_path, statement("A", 2023), statement("B", 2023))
    summary = load(tmp_path, statement("A", 2022, total_assets=600), name="earlier.csv")
    assert (summary.files_read, summary.files_unchanged) == (1, 1)
    assert (summary.companies_scored, summary.periods_scored) == (1, 2)
    assert value(tmp_path, "select max(avg_total_assets) from indicators where company_id = 'A'") == 800


def test_an_unchanged_file_is_not_opened(tmp_path):
    load(tmp_path, statement())
    file = tmp_path / "inbox" / "statements.csv"
    stamp = file.stat()
    file.write_bytes(b"\0" * stamp.st_size)
    os.utime(file, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    summary = forewarn.run(warehouse=tmp_path)
    assert (summary.files_read, summary.rejections, summary.companies_scored) == (0, 0, 0)
    assert command("run", "--no-prefect", "--reread", "--warehouse", tmp_path).status == 3


def test_a_growing_table_adds_only_its_new_rows(tmp_path):
    load(tmp_path, statement("A"), statement("B"))
    summary = load(tmp_path, statement("C"), statement("A"), statement("B", revenue=1))
    assert (summary.statements_loaded, summary.companies_scored) == (2, 2)


def test_loading_only_adds(tmp_path):
    load(tmp_path, statement("A"))
    load(tmp_path, statement("B"))
    (tmp_path / "inbox" / "statements.csv").unlink()
    forewarn.run(warehouse=tmp_path, full=True)
    assert query(tmp_path, "select company_id from companies order by 1") == [("A",), ("B",)]


def test_a_touched_or_copied_file_does_not_undo_a_correction_but_a_restored_one_does(tmp_path):
    load(tmp_path, statement(revenue=1), name="first.csv")
    load(tmp_path, statement(revenue=2), name="correction.csv")
    (tmp_path / "inbox" / "first.csv").touch()
    shutil.copy(tmp_path / "inbox" / "first.csv", tmp_path / "inbox" / "copy.csv")
    assert forewarn.run(warehouse=tmp_path).statements_loaded == 0
    assert value(tmp_path, "select revenue from statements") == 2
    load(tmp_path, statement(revenue=3), name="first.csv")
    load(tmp_path, statement(revenue=1), name="first.csv")
    assert value(tmp_path, "select revenue from statements") == 1


def test_a_file_is_read_again_with_another_unit(tmp_path):
    load(tmp_path, statement())
    forewarn.run(warehouse=tmp_path, unit=1000)
    assert value(tmp_path, "select revenue from statements") == 2_000_000


def test_a_mended_file_loses_its_rejection(tmp_path):
    load(tmp_path, statement("A"), statement("B", revenue="lots"))
    assert forewarn.run(warehouse=tmp_path).rejections == 1
    assert value(tmp_path, "select count(*) from data_issues where severity = 'rejected'") == 1
    assert load(tmp_path, statement("A"), statement("B")).rejections == 0
    assert value(tmp_path, "select count(*) from data_issues") == 0


def test_a_changed_setting_or_model_rescores_and_says_so(tmp_path):
    load(tmp_path, statement(months=6))
    (tmp_path / "forewarn.toml").write_text('flows = "as-reported"\nmodels = ["mine.toml"]')
    model = '[models.mine]\nname = "M"\ncut_off = 0\nterms = [{{ indicator = "revenue", weight = {} }}]'
    (tmp_path / "mine.toml").write_text(model.format(1))
    assert "setting flows changed, model mine was added" in forewarn.run(warehouse=tmp_path).note
    (tmp_path / "mine.toml").write_text(model.format(2))
    assert forewarn.run(warehouse=tmp_path).note == "Scored every company again: model mine changed"
    assert value(tmp_path, "select score from scores where model = 'mine'") == 4000


def test_changed_sql_rescores_and_says_so(tmp_path):
    load(tmp_path, statement())
    path = tmp_path / "record" / "manifest.json"
    manifest = json.loads(path.read_text())
    manifest["definitions"]["sql/indicators/ratios.sql"] = "of an older release"
    path.write_text(json.dumps(manifest))
    summary = forewarn.run(warehouse=tmp_path)
    assert (summary.companies_scored, "sql/indicators/ratios.sql changed" in summary.note) == (1, True)


def test_small_files_are_compacted_and_superseded_figures_stay(tmp_path):
    for revenue in range(1, 11):
        load(tmp_path, statement(revenue=revenue))
    assert len(list((tmp_path / "record" / "statements").iterdir())) == 2

    def known_on(moment):
        ask = ["sql", "select revenue from statements", "--format", "json", "--warehouse", tmp_path]
        return command(*ask, "--known-on", moment)

    assert known_on(3).rows == [{"revenue": 3}]
    assert known_on("2999-01-01").rows == [{"revenue": 10}]
    assert "nothing was loaded by 2001-01-01" in known_on("2001-01-01").stderr


def test_an_idle_run_leaves_a_large_database_alone_and_is_logged_later(tmp_path, monkeypatch):
    monkeypatch.setattr(plan, "LARGEST_IDLE_COPY", 0)
    load(tmp_path, statement())
    before = (tmp_path / "forewarn.duckdb").stat().st_mtime_ns
    forewarn.run(warehouse=tmp_path)
    assert (tmp_path / "forewarn.duckdb").stat().st_mtime_ns == before
    assert command("screen", "--changed", "--format", "json", "--warehouse", tmp_path).rows == []
    load(tmp_path, statement("B"))
    assert query(tmp_path, "select run_id, files_read from runs order by 1") == [(1, 1), (2, 0), (3, 1)]


def test_dead_rows_are_cleared_once_they_are_many(tmp_path, monkeypatch):
    monkeypatch.setattr(plan, "MOST_DEAD_ROWS", 0)
    load(tmp_path, *map(statement, "ABCDE"))
    scored = [load(tmp_path, statement(revenue=number), name="A.csv").companies_scored for number in range(4)]
    assert scored == [1, 1, 5, 1]


def test_a_moved_warehouse_carries_on(tmp_path):
    load(tmp_path / "here", statement())
    moved = (tmp_path / "here").rename(tmp_path / "it's [there]")
    summary = load(moved, statement("B"), name="more.csv")
    assert (summary.files_read, summary.companies_scored) == (1, 1)


def test_a_folder_that_holds_the_warehouse_does_not_load_its_results(tmp_path):
    write_table(tmp_path / "a.csv", statement())
    forewarn.run(tmp_path, warehouse=tmp_path / "warehouse")
    summary = forewarn.run(tmp_path, warehouse=tmp_path / "warehouse")
    assert (summary.files_unchanged, summary.files_read, summary.rejections) == (1, 0, 0)


class TestForget:
    @pytest.fixture
    def warehouse(self, tmp_path):
        load(tmp_path, statement("A"), statement("B"), name="right.csv")
        (tmp_path / "inbox" / "filing.xml").write_bytes(build_filing())
        load(tmp_path, statement("A", like=FAILING), statement("C"), name="wrong.csv")
        return tmp_path

    def test_a_source_gives_way_to_what_it_had_replaced(self, warehouse):
        assert command("forget", "wrong.csv", "--warehouse", warehouse).status == 0
        assert query(warehouse, "select kind, cause from alerts where run_id = 3 and kind like 'risk%'") == [
            ("risk_down", "forgotten")
        ]
        forewarn.run(warehouse=warehouse, full=True)
        assert query(warehouse, "select company_id, equity from statements where company_id >= 'A' order by 1") == [
            ("A", 600),
            ("B", 600),
        ]
        forewarn.run(warehouse / "inbox" / "wrong.csv", warehouse=warehouse)
        assert value(warehouse, "select equity from statements where company_id = 'A'") == -300

    def test_a_company_leaves_every_table_and_the_record(self, warehouse):
        assert command("forget", "--company", f"PL{NIP}", "--warehouse", warehouse).status == 0
        forewarn.run(warehouse=warehouse)
        for table in ("companies", "statements", "statement_lines", "scores", "risk_flags", "alerts"):
            assert value(warehouse, f"select count(*) from {table} where company_id = '{NIP}'") == 0
        stored = f"select distinct company_id from read_parquet('{warehouse}/record/*/*.parquet', union_by_name = true)"
        assert set(query(warehouse, stored)) == {("A",), ("B",), ("C",), (None,)}

    def test_something_that_is_not_there(self, warehouse):
        outcome = command("forget", "nobody", "--warehouse", warehouse)
        assert (outcome.status, "'nobody'" in outcome.stderr) == (2, True)
