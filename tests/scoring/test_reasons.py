import pytest

import forewarn
from tests.support import frame, statement

CASES = {
    "no profit": ({"net_profit": None}, "poznanski", "missing net_profit"),
    "no debts": ({"short_term_liabilities": 0}, "poznanski", "short_term_liabilities is zero or negative"),
    "negative revenue": ({"revenue": -5}, "pogodzinska_sojak", "revenue is zero or negative"),
    "first year": ({}, "ine_pan_d", "no prior period"),
    "euro": ({"currency": "EUR"}, "ine_pan_a", "no prior period; wrong currency: needs PLN"),
    "no capital": ({"share_capital": None}, "altman_z_prime", "missing retained_earnings, or equity and share_capital"),
    "no ebit": (
        {"interest_expense": None, "operating_profit": None},
        "grover",
        "missing interest_expense, or operating_profit",
    ),
    "no ebitda": ({"operating_profit": -40}, "appenzeller_szarzec", "operating_profit + depreciation is zero"),
    # In floating point, 0.3 - 0.1 - 0.2 is a tiny number that would make a huge ratio.
    "dust": (
        {"short_term_liabilities": 300.3, "short_term_loans": 100.1, "special_funds": 200.2},
        "prusak_1",
        "avg_operating_liabilities is zero or negative",
    ),
    "two": ({"net_profit": None, "inventories": None}, "poznanski", "missing net_profit; missing inventories"),
}


@pytest.fixture(scope="module")
def score():
    rows = [statement(company, **changes) for company, (changes, _, _) in CASES.items()]
    rows += [statement("two years", 2022), statement("two years"), statement("no interest", interest_expense=None)]
    rows += [statement("free", interest_expense=0), statement("free loss", interest_expense=0, profit_before_tax=-100)]
    scores = forewarn.score(frame(*rows))
    return lambda company, model: scores.filter(company_id=company, model=model).row(-1, named=True)


@pytest.mark.parametrize("company", CASES)
def test_a_null_score_names_its_cause(score, company):
    _, model, reason = CASES[company]
    assert (score(company, model)["score"], score(company, model)["reason"]) == (None, reason)


@pytest.mark.parametrize(
    ("company", "model", "is_approximate"),
    [
        ("first year", "holda", True),
        ("two years", "holda", False),
        ("first year", "springate", False),
        ("no interest", "springate", True),
    ],
)
def test_stand_ins_make_a_score_approximate(score, company, model, is_approximate):
    assert score(company, model)["is_approximate"] is is_approximate


@pytest.mark.parametrize(
    ("company", "ebit", "cover"), [("first year", 120, 6), ("free", 100, 9), ("free loss", -100, 0)]
)
def test_interest_cover_in_in05(score, company, ebit, cover):
    expected = 0.13 * 2.5 + 0.04 * cover + 3.97 * ebit / 1000 + 0.21 * 2 + 0.09 * 2
    assert score(company, "in05")["score"] == pytest.approx(expected)


def test_an_unknown_interest_is_not_capped_into_a_score(score):
    assert score("no interest", "in05")["reason"] == "missing interest_expense"
