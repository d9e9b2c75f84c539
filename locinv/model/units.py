"""Money, quantities and distances in the data's own words. None of it bears on any cost."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal, get_args

from locinv.model.errors import InputError
from locinv.model.wording import amount, compact

DistanceUnit = Literal["km", "mi"]

KM_PER_MILE = 1.609344
_SIGNS = {"USD": "$", "EUR": "€", "GBP": "£"}
_UNIT_NAME = re.compile(r"(?!_)\w(?:(?!_)[\w ./-]){0,23}")
_SINGULARS = ((r"ies$", "y"), (r"(?<=x)es$|(?<=ch|sh|ss)es$|(?<=\w[^su])s$", ""))


@dataclass(frozen=True)
class Units:
    """No name can hold markup, so the texts are safe in HTML. Markdown needs its `$` escaped.

    >>> units = Units("USD", "pallets", "mi")
    >>> units.money(-1234.5678), units.short_money(1234567), units.quantity(9480)
    ('−$1,235', '$1.23M', '9,480 pallets')
    >>> units.distance(500), units.in_money("Yearly cost"), units.singular
    ('311 mi', 'Yearly cost ($)', 'pallet')
    >>> Units().money(1200), Units().in_money("Yearly cost")
    ('1,200', 'Yearly cost')
    """

    currency: str = ""  # a code or a sign; empty if the data names none
    plural: str = "units"
    length: DistanceUnit = "km"

    def __post_init__(self) -> None:
        if len(self.currency) > 8 or not all(map(_fits_a_currency, self.currency)):
            raise InputError(
                f"currency must be a code or a sign, such as USD or €, not {self.currency!r}."
            )
        if not _UNIT_NAME.fullmatch(self.plural):
            raise InputError(
                "unit_name must be a plain name of at most 24 characters, such as pallets, "
                f"not {self.plural!r}."
            )
        if self.length not in get_args(DistanceUnit):
            raise InputError(f"display_distance must be 'km' or 'mi', not {self.length!r}.")

    @property
    def sign(self) -> str:
        return _SIGNS.get(self.currency.upper(), self.currency)

    @property
    def prefix(self) -> str:
        """What stands before a sum of money."""
        lettered = self.sign[-1:].isalpha() or self.sign.endswith(".")
        return self.sign + "\N{NO-BREAK SPACE}" * lettered

    @property
    def singular(self) -> str:
        for ending, replacement in _SINGULARS:
            if re.search(ending, self.plural):
                return re.sub(ending, replacement, self.plural)
        return self.plural

    def money(self, value: float) -> str:
        """Small sums keep their cents: 2.5 is $2.50."""
        size = abs(value)
        cents = self.currency and 0.1 <= size < 100 and size % 1
        return self._with_sign(value, f"{size:.2f}" if cents else amount(size))

    def short_money(self, value: float) -> str:
        """To three significant figures."""
        size = abs(value)
        return self.money(value) if size < 100 else self._with_sign(value, compact(size))

    def quantity(self, value: float) -> str:
        text = amount(value)
        return f"{text} {self.singular if text == '1' else self.plural}"

    def distance(self, km: float) -> str:
        return f"{amount(km / self.km_per_length)} {self.length}"

    @property
    def km_per_length(self) -> float:
        return KM_PER_MILE if self.length == "mi" else 1.0

    def in_money(self, label: str) -> str:
        """The header of a column or an axis of money."""
        return f"{label} ({self.sign})" if self.sign else label

    def in_units(self, label: str) -> str:
        return f"{label} ({self.plural})"

    def _with_sign(self, value: float, size: str) -> str:
        return f"{'−' if value < 0 else ''}{self.prefix}{size}"


def _fits_a_currency(character: str) -> bool:
    return character.isalpha() or character == "." or unicodedata.category(character) == "Sc"
