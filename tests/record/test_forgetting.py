import pytest

import forewarn
from tests.filing_builder import NIP, build_filing
from tests.support import FAILING, command, load, query, statement, value


@pytest.fixture
def warehouse(tmp_path):
    load(tmp_path, statement("A"), statement("B"), name="right.csv")
    (tmp_path / "inbox" / "filing.xml").write_bytes(build_filing())
    load(tmp_path, statement("A", like=FAILING), statement("C"), name="wrong.csv")
    return tmp_path


def test_a_source_gives_way_to_what_it_had_replaced(warehouse):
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


def test_a_company_leaves_every_table_and_the_record(warehouse):
    assert command("forget", "--company", f"PL{NIP}", "--warehouse", warehouse).status == 0
    forewarn.run(warehouse=warehouse)
    for table in ("companies", "statements", "statement_lines", "scores", "risk_flags", "alerts"):
        assert value(warehouse, f"select count(*) from {table} where company_id = '{NIP}'") == 0
    stored = f"select distinct company_id from read_parquet('{warehouse}/record/*/*.parquet', union_by_name = true)"
    assert set(query(warehouse, stored)) == {("A",), ("B",), ("C",), (None,)}


def test_something_that_is_not_there(warehouse):
    outcome = command("forget", "nobody", "--warehouse", warehouse)
    assert (outcome.status, "'nobody'" in outcome.stderr) == (2, True)


def test_a_source_goes_with_its_copies_and_stays_away_when_moved_or_reread(warehouse):
    inbox = warehouse / "inbox"
    (inbox / "wrong.csv").rename(inbox / "moved.csv")
    forewarn.run(warehouse=warehouse)
    assert "2 stored statement" in command("forget", "moved.csv", "--warehouse", warehouse).stderr
    forewarn.run(warehouse=warehouse, reread=True)
    (inbox / "moved.csv").rename(inbox / "again.csv")
    forewarn.run(warehouse=warehouse)
    assert query(warehouse, "select company_id from companies union select company_id from alerts order by 1") == [
        (NIP,),
        ("A",),
        ("B",),
    ]
