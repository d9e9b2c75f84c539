from dataclasses import replace

import pytest

from locinv.data.export.serialisation import from_bytes, to_bytes
from locinv.data.samples import read_sample
from locinv.model import InputError, Settings
from locinv.model.units import Units


@pytest.mark.parametrize(
    ("currency", "value", "text"),
    [
        ("", 1234.4, "1,234"),
        ("", 2.5, "2.5"),
        ("usd", 2.5, "$2.50"),
        ("EUR", -1500, "−€1,500"),
        ("EUR", 0.0151, "€0.0151"),
        ("CHF", 12, "CHF\N{NO-BREAK SPACE}12"),
        ("R$", 1e6, "R$1,000,000"),
    ],
)
def test_money_has_the_currency_that_the_data_names_and_no_other(currency, value, text):
    assert Units(currency).money(value) == text


@pytest.mark.parametrize(
    ("plural", "singular"),
    [("cases", "case"), ("boxes", "box"), ("batteries", "battery"), ("kg", "kg"), ("lbs", "lb")],
)
def test_one_unit_is_singular(plural, singular):
    assert Units(plural=plural).quantity(1) == f"1 {singular}"


@pytest.mark.parametrize(
    "given",
    [
        {"currency": "<b>"},
        {"unit_name": "*big* boxes"},
        {"unit_name": ""},
        {"display_distance": "m"},
    ],
)
def test_a_name_that_cannot_be_shown_is_refused_by_its_setting(given):
    with pytest.raises(InputError, match=next(iter(given))):
        Settings(**given)


def test_the_names_are_stored_but_make_no_other_instance():
    plain = read_sample("tiny")
    names = {"currency": "EUR", "unit_name": "pallets", "display_distance": "mi"}
    named = replace(plain, settings=replace(plain.settings, **names))
    assert named == plain
    assert named.fingerprint == plain.fingerprint
    assert from_bytes(to_bytes(named)).settings.units == Units("EUR", "pallets", "mi")
