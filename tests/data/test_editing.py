"""Tables edited by hand."""

import numpy as np
import pytest

from locinv.data.editing import EDITED, editable, edited
from locinv.data.problems import DataError
from tests.files import CLEAN, changed, instance_of

INSTANCE = instance_of(CLEAN)


def test_untouched_tables_change_nothing():
    assert edited(INSTANCE, editable(INSTANCE)) is INSTANCE


def test_one_edit_after_another():
    tables = editable(INSTANCE)
    tables["customers"].loc[1, "demand"] = 1.234
    first = edited(INSTANCE, tables)
    tables = editable(first)
    tables["customers"].loc[2, "promised_days"] = np.nan
    tables["settings"].loc[1, "value"] = "4"
    second = edited(first, tables)
    assert second.customers.demand[0] == 1.234
    assert second.customers.promised_days.tolist() == [2, np.inf, 3]
    assert (second.settings.delay_penalty, second.assumptions) == (4, ())


def test_levels_and_lanes_follow_a_new_name():
    tables = editable(INSTANCE)
    tables["dcs"]["dc"] = ["Lyon", "=Köln"]
    after = edited(INSTANCE, tables)
    assert after.dcs.ids == ("Lyon", "=Köln")
    assert (after.levels, after.lanes) == (INSTANCE.levels, INSTANCE.lanes)


def test_levels_and_lanes_go_with_a_deleted_dc():
    tables = editable(INSTANCE)
    tables["dcs"] = tables["dcs"].drop(index=1)
    after = edited(INSTANCE, tables)
    assert after.levels.capacity.tolist() == [18000]
    assert after.lanes.unit_cost.tolist() == [0.95, 1.05, 1.125]


def test_problems_count_rows_as_the_editor_does():
    tables = editable(INSTANCE)
    tables["dcs"] = tables["dcs"].drop(index=1)
    tables["levels"].loc[3, "capacity"] = -1
    with pytest.raises(DataError, match=r'^levels, row 3, column capacity: "-1.0" is negative'):
        edited(INSTANCE, tables)


def test_an_unfinished_row_is_not_dropped():
    tables = editable(INSTANCE)
    tables["customers"].loc[4, "demand"] = 5
    with pytest.raises(DataError, match="customers, row 4, column customer"):
        edited(INSTANCE, tables)


def test_assumptions_stay_and_admit_the_edit():
    assumed = instance_of(changed(lanes=None))
    tables = editable(assumed)
    tables["dcs"].loc[1, "holding_cost"] = 9
    assert edited(assumed, tables).assumptions == (*assumed.assumptions, EDITED)
