"""A new cost category must be known wherever costs are shown."""

from locinv.analysis.narrative import CATEGORY_WORDS
from locinv.analysis.stress.findings import COST_GROUPS
from locinv.charts.colours import COST_COLOURS, COST_LABELS
from locinv.model.costs import CATEGORIES


def test_each_has_a_label_a_colour_words_and_a_group():
    grouped = [name for group in COST_GROUPS.values() for name in group]
    for names in (COST_LABELS, COST_COLOURS, CATEGORY_WORDS, grouped):
        assert sorted(names) == sorted(CATEGORIES)
