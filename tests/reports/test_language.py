from datetime import date
from string import Formatter

import pytest

from forewarn import connect
from forewarn.reports.language import Language, wording
from forewarn.reports.reference import read_reference
from tests.support import load, statement

LABELS = {"revenue": "Przychody", "equity": "Kapitał własny", "ebit": "EBIT", "prior_revenue": "Przychody, rok temu"}
POLISH, ENGLISH = Language("pl", LABELS), Language("en", {})


@pytest.mark.parametrize(
    ("value", "style", "english", "polish"),
    [
        (-1234567.891, "amount", "-1,234,567.89", "-1\u00a0234\u00a0567,89"),
        (2184245.475, "amount", "2,184,245.48", "2\u00a0184\u00a0245,48"),
        (-0.001, "amount", "0.00", "0,00"),
        (0.26579, "percent", "26.58%", "26,58%"),
        (0.0004, "probability", "<0.1%", "<0,1%"),
        (0.99999, "probability", ">99.9%", ">99,9%"),
        (None, "fine", "n/a", "b.d."),
        (float("nan"), "fine", "n/a", "b.d."),
    ],
)
def test_numbers(value, style, english, polish):
    assert (ENGLISH.number(value, style), POLISH.number(value, style)) == (english, polish)


@pytest.mark.parametrize(
    ("amount", "short"), [(999, "999"), (62_844.93, "62.8k"), (999_990, "1.00m"), (-2.5e9, "-2.50bn")]
)
def test_short_amounts(amount, short):
    assert ENGLISH.short(amount) == short


@pytest.mark.parametrize(
    ("end", "months", "label"),
    [
        (date(2024, 12, 31), 12, "2024"),
        (date(2024, 3, 31), 12, "31.03.2024"),
        (date(2024, 9, 30), 3, "III kw. 2024"),
        (date(2024, 9, 30), 9, "30.09.2024 (9\u00a0mies.)"),
    ],
)
def test_periods(end, months, label):
    assert POLISH.period(end, months) == label


@pytest.mark.parametrize(
    ("reason", "polish"),
    [
        (
            "missing revenue; no prior period; missing equity",
            "brak danych: przychody, kapitał własny; brak poprzedniego okresu",
        ),
        ("missing ebit, or revenue and equity", "brak danych: EBIT (albo przychody i kapitał własny)"),
        ("missing revenue of the prior period", "brak danych za poprzedni okres: przychody"),
        ("prior_revenue is zero or negative", "wartość zerowa lub ujemna: przychody (rok temu)"),
        ("revenue - equity is zero", "wartość zerowa: przychody − kapitał własny"),
        ("wrong currency: needs PLN", "wymaga kwot w złotych"),
        ("my_ratio has no finite value", "nie można obliczyć: my_ratio"),
    ],
)
def test_reasons(reason, polish):
    assert POLISH.reason(reason) == polish


def test_both_languages_fill_in_the_same_names():
    def names(text):
        return {name for _, name, _, _ in Formatter().parse(text) if name}

    assert [key for key, (english, polish) in wording().items() if not polish or names(english) != names(polish)] == []


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    warehouse = tmp_path_factory.mktemp("packs")
    load(warehouse, statement(), models="workbook")
    with connect(warehouse) as db:
        return read_reference(db, "pl")


def test_an_indicator_of_a_model_file_is_named_by_its_formula(reference):
    assert reference.say.label("workbook_ebit_to_assets") == "(zysk (strata) brutto − koszty odsetek) / aktywa razem"


def test_every_bundled_caveat_status_and_key_ratio_has_words(reference):
    wanted = {f"caveat.{name}" for name, model in reference.models.items() if model.caveat}
    wanted |= {f"status.{model.status}" for model in reference.models.values()}
    wanted |= {f"source.{model.source}" for model in reference.models.values() if model.sample_rate}
    wanted |= {f"formula.{row['ratio']}" for row in reference.key_ratios}
    assert wanted - set(wording()) == set()
