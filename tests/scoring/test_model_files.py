import math

import pytest

import forewarn
from tests.support import command, frame, load, query, statement

MODEL = """
[indicators]
cash_cover = "ratio(cash, short_term_liabilities)"
log_cover = "ln(cash_cover)"

[models.mine]
name = "Mine"
cut_off = 1
constant = 0.5
terms = [{ indicator = "log_cover", weight = 2 }, { indicator = "current_ratio", weight = 0.01, scale = 100 }]
"""


def model_file(folder, text):
    (folder / "mine.toml").write_text(text, encoding="utf-8")
    return folder / "mine.toml"


def test_a_users_indicators_get_scores_and_reasons_like_ours(tmp_path):
    rows = frame(statement("A", cash=150), statement("B", cash=None), statement("C", cash=0))
    scores = forewarn.score(rows, models=model_file(tmp_path, MODEL)).filter(model="mine")
    assert scores["score"].to_list() == [pytest.approx(0.5 + 2 * math.log(0.5) + 2), None, None]
    assert scores["reason"].to_list() == [None, "missing cash", "log_cover has no finite value"]


def test_a_users_model_is_published_and_explained(tmp_path):
    load(tmp_path, statement(cash=150), models=model_file(tmp_path, MODEL))
    assert query(tmp_path, "select cash_cover from indicators") == [(0.5,)]
    rows = command("explain", "A", "--model", "mine", "--format", "json", "--warehouse", tmp_path).rows
    assert {row["item"] for row in rows if row["indicator"] == "log_cover"} == {"cash", "short_term_liabilities"}


@pytest.mark.parametrize(
    ("direction", "zones", "at_risk"),
    [
        ("false", "distress distress grey grey grey safe", [True, True, True, False, False, False]),
        ("true", "safe safe grey grey grey distress", [False, False, False, True, True, True]),
    ],
)
def test_zones_at_their_edges(tmp_path, direction, zones, at_risk):
    text = f"""
        [models.edges]
        name = "Edges"
        is_higher_riskier = {direction}
        cut_off = 2
        grey_zone = [1, 3]
        terms = [{{ indicator = "cash", weight = 1 }}]
    """
    rows = frame(*(statement(year=2000 + year, cash=cash) for year, cash in enumerate([0.5, 1, 2, 2.5, 3, 3.5])))
    scores = forewarn.score(rows, models=model_file(tmp_path, text)).filter(model="edges")
    assert (scores["zone"].to_list(), scores["is_at_risk"].to_list()) == (zones.split(), at_risk)


@pytest.mark.parametrize(
    ("old", "new", "key", "cause"),
    [
        ("cut_off = 1", "", "models.mine.cut_off", "required"),
        ("cut_off", "cutoff", "models.mine.cutoff", "unknown key"),
        ("weight = 2", 'weight = "2"', "models.mine.terms[0].weight", "number"),
        ("weight = 2", "weight = nan", "models.mine.terms[0].weight", "finite"),
        ("weight = 2", "knots = [2, 1], points = [0, 1]", "models.mine.terms[0]", "knots must rise"),
        ("cut_off = 1", "cut_off = 1\ngrey_zone = [2, 3]", "models.mine", "grey_zone"),
        ('"current_ratio"', '"curent_ratio"', "models.mine.terms[1].indicator", "did you mean 'current_ratio'"),
        ("models.mine", "models.holda", "models.holda", "taken"),
        ("log_cover =", "debt_ratio =", "indicators.debt_ratio", "taken"),
        ("ratio(cash,", "ratio(cahs,", "indicators.cash_cover", "did you mean 'cash'"),
        ("ln(cash_cover)", "ln(cash_cover", "indicators.log_cover", "rror"),
        ("ln(cash_cover)", "nonsense(cash)", "indicators.log_cover", "nonsense"),
        ("ln(cash_cover)", "sum(cash)", "indicators.log_cover", "aggregate"),
        ("ln(cash_cover)", "(select 1)", "indicators.log_cover", "one row"),
        ("ln(cash_cover)", "lag(cash) over ()", "indicators.log_cover", "one row"),
        ("ln(cash_cover)", "1); drop table scores; --", "indicators.log_cover", "rror"),
        ("[indicators]", "[indicators", "line 2", "not valid TOML"),
    ],
)
def test_a_faulty_file_names_the_key(tmp_path, old, new, key, cause):
    outcome = command("models", "--models", model_file(tmp_path, MODEL.replace(old, new)))
    assert outcome.status == 1
    assert all(words in outcome.stderr for words in ("mine.toml", key, cause)), outcome.stderr
