"""Whatever is done to the files, the reader gives an instance fit to solve or its own error."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from locinv.model import InputError, explain_infeasibility
from tests.files import (
    CLEAN,
    as_bytes,
    changed,
    reading_of,
    rows_of,
    text_of,
    typed,
    workbook,
    zipped,
)

NETWORKS = [
    CLEAN,
    changed(lanes=None),
    changed(lanes=None, distances=",Zürich,00501,NA\nKöln,570,495,\nLyon,430,465,445\n"),
    changed(
        lanes=",Köln,Lyon\nZürich,1,2\n00501,3,4\nNA,5,6\n", times="dc,customer,days\nKöln,NA,1"
    ),
    {f"{i}.csv": text for i, text in enumerate(CLEAN.values())},
]
CELLS = st.one_of(
    st.sampled_from(
        ["", " ", "-1", "0", "nan", "1e999", "1e-320", "1,234", "1.234", "2,5", "5%", "1e2%", "$",
         "(", '"', "{}", "Total", "none", "Köln", "NA", "dc", "customer", "demand", "lat", "x", "l",
         "status", "distance", "current_dc", "z", "capacity", "١٢", "²", "9" * 400]
    ),
    st.text(max_size=5),
)  # fmt: skip


@st.composite
def damaged_tables(draw):
    tables = {name: rows_of(text) for name, text in draw(st.sampled_from(NETWORKS)).items()}
    for _ in range(draw(st.integers(1, 4))):
        name = draw(st.sampled_from(sorted(tables)))
        rows = tables[name] or [[]]
        i = draw(st.integers(0, len(rows) - 1))
        j = draw(st.integers(0, max(len(rows[i]) - 1, 0)))
        harm, cell = draw(st.integers(0, 8)), draw(CELLS)
        tables[name] = [
            [*rows[:i], [*rows[i][:j], cell, *rows[i][j + 1 :]], *rows[i + 1 :]],
            [[*rows[0][:j], cell, *rows[0][j + 1 :]], *rows[1:]],
            [rows[0], *([*row[:j], cell, *row[j + 1 :]] for row in rows[1:])],
            [*rows[:i], [*rows[i][:j], cell, *rows[i][j:]], *rows[i + 1 :]],
            [[*row[:j], *row[j + 1 :]] for row in rows],
            [*rows[:i], *rows[i + 1 :]],
            [*rows, rows[i]],
            rows[:i],
            [list(column) for column in zip(*rows, strict=False)],
        ][harm]
    delimiter = draw(st.sampled_from(",;\t"))
    return {name: text_of(rows, delimiter=delimiter) for name, rows in tables.items()}


PACKAGES = [
    as_bytes(CLEAN),
    {name: text.encode("utf-16") for name, text in CLEAN.items()},
    {"all.zip": zipped(CLEAN)},
    {"all.xlsx": workbook({name[:-4]: typed(text) for name, text in CLEAN.items()})},
]


@st.composite
def damaged_bytes(draw):
    files = dict(draw(st.sampled_from(PACKAGES)))
    name = draw(st.sampled_from(sorted(files)))
    data, at = files[name], draw(st.integers(0, len(files[name])))
    noise = draw(st.binary(max_size=4))
    files[name] = data[:at] + noise + draw(st.sampled_from([b"", data[at + len(noise) :]]))
    return files


def check(files):
    try:
        reading = reading_of(files)
    except InputError as error:
        assert str(error)  # noqa: PT017
        return
    instance = reading.instance
    assert (instance is None) == bool(reading.findings.problems)
    if instance is None:
        assert all(problem.message and str(problem) for problem in reading.findings.problems)
        return
    customers, dcs, levels, routes = (
        instance.customers,
        instance.dcs,
        instance.levels,
        instance.routes,
    )
    for figures in (customers.demand, customers.variance, dcs.holding_cost, levels.capacity,
                    levels.fixed_cost, routes.unit_cost, routes.transit_days):  # fmt: skip
        assert np.all(np.isfinite(figures) & (figures >= 0))
    for table in (customers, dcs):
        assert len(set(table.ids) - {""}) == len(table) > 0
    assert len(set(routes.key)) == len(routes.key)
    assert min(routes.dc.min(), routes.customer.min(), levels.dc.min()) >= 0
    assert all(explain_infeasibility(instance))


@settings(max_examples=100)
@given(damaged_tables())
def test_damaged_tables(files):
    check(files)


@settings(max_examples=40)
@given(damaged_bytes())
def test_damaged_bytes(files):
    check(files)
