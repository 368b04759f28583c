"""The tables that describe the method, so that a published file explains itself."""

import polars as pl

from forewarn.derive.indicators import indicator_labels
from forewarn.dictionary.forms import form_lines, item_lines
from forewarn.dictionary.items import ITEMS
from forewarn.scoring.catalogue import Catalogue
from forewarn.scoring.verdicts import models_table


def reference_tables(catalogue: Catalogue) -> dict[str, pl.DataFrame]:
    return {
        "models": models_table(catalogue),
        "items": items_table(),
        "indicator_definitions": indicator_definitions(catalogue),
        "internal.form_lines": form_lines(),
        "internal.item_lines": item_lines(),
    }


def items_table() -> pl.DataFrame:
    return pl.DataFrame(
        [
            (item.name, position, item.section, item.kind, item.sign, item.en, item.pl)
            for position, item in enumerate(ITEMS.values(), start=1)
        ],
        schema=["item", "position", "section", "kind", "sign", "label_en", "label_pl"],
        orient="row",
    )


def indicator_definitions(catalogue: Catalogue) -> pl.DataFrame:
    lineage = catalogue.lineage
    labels = {name: {"en": name, "pl": name} for name in catalogue.indicators} | indicator_labels()
    rows = [
        (name, labels[name]["en"], labels[name]["pl"], lineage.text(name), ", ".join(lineage.inputs(name)))
        for name in lineage.formulas
        if name in labels
    ]
    return pl.DataFrame(rows, schema=["indicator", "label_en", "label_pl", "formula", "inputs"], orient="row")
