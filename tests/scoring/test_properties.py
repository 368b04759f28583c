import random

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

import forewarn
from forewarn.dictionary.items import FLOW_ITEMS
from tests.support import SOUND, frame, statement, write_table

FEW = settings(max_examples=6)

hostile = st.one_of(st.none(), st.sampled_from([0.0, 1e-300, -1.0, 1e14]), st.floats(-1e9, 1e9))
hostile_figures = st.fixed_dictionaries(dict.fromkeys(SOUND, hostile) | {"market_value_of_equity": hostile})
whole_figures = st.fixed_dictionaries({item: st.integers(1, 10**6).map(lambda amount: 4.0 * amount) for item in SOUND})


def history(figures):
    return [statement("AB"[number % 2], 2000 + number // 2, like=row) for number, row in enumerate(figures)]


@pytest.mark.filterwarnings("ignore::forewarn.RejectedInputWarning")
@FEW
@given(st.lists(hostile_figures, min_size=20, max_size=40))
def test_a_score_is_finite_or_null_with_a_reason_and_no_zone(figures):
    rows = [statement("sound"), *history(figures)]
    scores = forewarn.score(frame(*rows), models="workbook")
    assert scores["score"].drop_nulls().is_finite().all()
    is_null = scores["score"].is_null()
    assert 0 < is_null.sum() < scores.height
    for column in ("zone", "is_at_risk"):
        assert scores[column].is_null().equals(is_null)
    assert (scores["reason"].str.len_chars() > 0).fill_null(False).equals(is_null)


@FEW
@given(st.lists(whole_figures, min_size=6, max_size=12), st.integers())
def test_row_and_file_order_change_nothing(tmp_path_factory, figures, seed):
    rows = history(figures)
    shuffled = random.Random(seed).sample(rows, len(rows))
    folder = tmp_path_factory.mktemp("order")
    files = [write_table(folder / "z.csv", *shuffled[:3]), write_table(folder / "a.csv", *shuffled[3:])]
    assert_frame_equal(forewarn.score(files), forewarn.score(frame(*rows)), check_exact=True)


@FEW
@given(st.lists(whole_figures, min_size=6, max_size=6))
def test_thousands_score_as_zloty(figures):
    in_zloty = [{item: 1000 * amount for item, amount in row.items()} for row in figures]
    assert_frame_equal(forewarn.score(frame(*history(figures)), unit=1000), forewarn.score(frame(*history(in_zloty))))


@FEW
@given(whole_figures, whole_figures, st.integers(2, 6))
def test_a_gap_year_is_never_the_prior_period(earlier, latest, gap):
    rows = [statement("gap", 2023 - gap, earlier), statement("gap", 2023, latest), statement("alone", 2023, latest)]
    scores = forewarn.score(frame(*rows)).filter(pl.col("period_end").dt.year() == 2023)
    alone, after_gap = scores.partition_by("company_id", include_key=False)
    assert_frame_equal(after_gap, alone)


@FEW
@given(st.lists(whole_figures, min_size=12, max_size=12))
def test_four_quarters_score_as_their_year(quarters):
    rows = []
    for index, year in enumerate([2021, 2022, 2023]):
        four = quarters[4 * index : 4 * index + 4]
        for figures, end in zip(four, ["03-31", "06-30", "09-30", "12-31"], strict=True):
            rows.append(statement("quarters", like=figures, period_end=f"{year}-{end}", months=3))
        flows = {item: sum(figures[item] for figures in four) for item in SOUND if item in FLOW_ITEMS}
        rows.append(statement("years", like=four[-1] | flows, period_end=f"{year}-12-31", months=12))
    scores = forewarn.score(frame(*rows)).filter(pl.col("period_end").cast(pl.String) == "2023-12-31")
    quarterly, yearly = scores.partition_by("company_id", include_key=False)
    assert_frame_equal(quarterly, yearly)
    assert yearly.filter(model="ine_pan_a")["score"].is_not_null().all()
