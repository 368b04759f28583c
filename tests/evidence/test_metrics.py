import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import roc_auc_score

from forewarn.evidence.metrics import Ranking, auc_intervals, calibration_by_fifth, roc_curve, top_tenth_capture


def verdicts(risks, failed, companies=None):
    rows = pl.DataFrame({"risk": risks, "has_failed": failed}).cast({"risk": pl.Float64, "has_failed": pl.Boolean})
    return rows.with_columns(company=pl.Series(range(rows.height) if companies is None else companies))


@given(st.lists(st.tuples(st.integers(0, 6), st.booleans(), st.integers(0, 3)), max_size=40))
def test_a_resampled_auc_with_ties_is_that_of_scikit_learn(drawn):
    risks, failed, times = zip(*drawn, (3, True, 1), (2, False, 1), strict=True)
    auc = Ranking(verdicts(risks, failed)).auc(np.array(times, float))
    assert auc == pytest.approx(roc_auc_score(failed, risks, sample_weight=times))


def test_there_is_no_auc_without_both_outcomes():
    rankings = [Ranking(verdicts([1, 2], [0, 0])), Ranking(verdicts([1, 2], [1, 1]))]
    assert auc_intervals(rankings, 2, 10).rows() == [(None, None, None)] * 2


def test_the_interval_is_as_wide_as_theory_says():
    # Without signal the AUC's standard error is sqrt((m + n + 1) / 12mn): 0.0323 for 100 and 400.
    rows = verdicts(np.random.default_rng(1).random(500), [1] * 100 + [0] * 400)
    ((_, low, high),) = auc_intervals([Ranking(rows)], 500, 1000).rows()
    assert high - low == pytest.approx(2 * 1.96 * 0.0323, rel=0.15)


def test_repeating_each_company_does_not_narrow_the_interval():
    rows = verdicts(np.random.default_rng(1).random(200), [1] * 40 + [0] * 160)
    once, ninefold = auc_intervals([Ranking(rows), Ranking(pl.concat([rows] * 9))], 200, 100).rows()
    assert ninefold == pytest.approx(once)


def test_the_roc_curve_steps_over_a_tie_at_once():
    curve = roc_curve(verdicts([3, 2, 2, 1], [1, 1, 0, 0]))
    assert curve.select("false_alarms", "caught").rows() == [(0, 0), (0, 0.5), (0.5, 1), (1, 1)]


def test_rows_that_tie_at_the_edge_of_the_riskiest_tenth_share_its_last_place():
    # Two places: the first row, a failure, and a quarter of the next four, which hold two. 1.5 of 4 failures.
    rows = verdicts([9, 5, 5, 5, 5] + [1] * 15, [1, 1, 1, 0, 0, 1] + [0] * 14)
    assert top_tenth_capture(rows) == pytest.approx(1.5 / 4)


def test_calibration_gives_each_fifth_its_mean_probability_and_failure_rate():
    rows = pl.DataFrame({"probability": np.arange(10) / 10, "has_failed": [False] * 7 + [True] * 3}).with_row_index(
        "row"
    )
    for repeats in (1, 3):
        table = calibration_by_fifth(pl.concat([rows] * repeats))
        assert table["statements"].to_list() == [2] * 5
        assert table["predicted"].to_list() == pytest.approx([0.05, 0.25, 0.45, 0.65, 0.85])
        assert table["observed"].to_list() == [0, 0, 0, 0.5, 1]
