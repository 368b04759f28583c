"""Scores against figures that were printed, or worked out by a separate implementation."""

import polars as pl
import pytest

import forewarn
from forewarn.scoring.catalogue import load_catalogue
from tests.support import WORKED, query

KEY = ["company_id", "period_end", "model"]


def assert_scores(actual, expected_file, count, **tolerance):
    expected = pl.read_csv(expected_file, schema_overrides={"company_id": pl.String, "period_end": pl.Date})
    assert expected.height == count
    ours = {tuple(key): score for *key, score in actual.select(*KEY, "score").iter_rows()}
    theirs = {tuple(key): score for *key, score in expected.select(*KEY, "score").iter_rows()}
    assert {key: ours[key] for key in theirs} == pytest.approx(theirs, **tolerance)


def test_the_three_worked_companies():
    scores = forewarn.score(WORKED / "statements.csv")
    assert_scores(scores, WORKED / "expected_scores.csv", 12 * 29, abs=1e-6)


def test_the_workbook_pack_gives_the_printed_scores():
    scores = forewarn.score(WORKED / "statements.csv", models="workbook", flows="as-reported")
    assert_scores(scores, WORKED / "printed_workbook_scores.csv", 41, abs=0.005)


def test_the_weights_give_the_printed_kruszwica_scores():
    models = load_catalogue().models
    printed = pl.read_csv(WORKED / "kruszwica_terms.csv").to_dicts()
    assert len(printed) == 72
    for row in printed:
        model = models[row["model"]]
        ratios = [row[f"x{number}"] for number in range(1, 7) if row[f"x{number}"] is not None]
        score = model.constant + sum(term.weight * ratio for term, ratio in zip(model.terms, ratios, strict=True))
        assert score == pytest.approx(row["printed_score"], abs=row["tolerance"]), row


def test_real_filings_through_a_warehouse(real_data, tmp_path):
    summary = forewarn.run(real_data / "filings", warehouse=tmp_path)
    assert summary.rejections == 0
    with forewarn.connect(tmp_path) as db:
        scores, statements = db.sql("from scores").pl(), db.sql("from statements").pl()
    assert_scores(scores, real_data / "worked" / "filings_expected_scores.csv", 25 * 29, abs=1e-6)

    expected = pl.read_csv(
        real_data / "worked" / "filings_expected_items.csv",
        schema_overrides={"company_id": pl.String},
        try_parse_dates=True,
    )
    assert expected.height == 25
    for row in expected.iter_rows(named=True):
        ours = statements.filter(company_id=row["company_id"], period_end=row["period_end"]).row(0, named=True)
        assert ours["source"].endswith(row.pop("file"))
        for name, figure in row.items():
            assert ours[name] == (pytest.approx(figure, abs=0.005) if isinstance(figure, float) else figure), name


def test_the_us_panel_runs_whole(real_data, tmp_path):
    summary = forewarn.run(real_data / "labelled" / "usa_1y.parquet", warehouse=tmp_path)
    assert (summary.rejections, summary.periods_scored, summary.companies_scored) == (0, 77_477, 8_971)
    broken = "select count(*) from scores where not isfinite(score) or (score is null) != (reason is not null)"
    assert query(tmp_path, broken) == [(0,)]
