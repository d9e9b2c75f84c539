"""Nothing is misread in silence, and every refusal says where and what to fix."""

import pickle

import pytest

import locinv
from locinv.data.problems import MOST_LISTED, DataError, DataWarning
from tests.files import (
    CLEAN,
    changed,
    instance_of,
    problems_in,
    replaced,
    saved,
    warnings_in,
    workbook,
    zipped,
)

EXPECTED = instance_of(CLEAN)
LEVELS = 'dc,level,capacity,fixed_cost\nKöln,1,"1,234",5\nLyon,1,900,5\n'


def test_all_problems_come_at_once_each_with_its_place_value_and_fix():
    files = changed(
        customers="A title\n\nCustomer,Volume,demand_std,lat,lon\n"
        "Zürich,-5,inf,147.4,8.5\n00501,,lots,48.9,2.4\n00501,1,1,45.5,9.2\nNA,1,1,45,9\n",
        lanes=CLEAN["lanes.csv"].replace("Lyon,NA", "Lyons,NA") + "Köln,501,1,1\nKöln,NA,1,1\n",
        settings="setting,value\ndelay_penality,2\ncapacity_rule,volume\nservice_level,97.5\n",
    )
    problems = problems_in(files)
    assert {(p.file, p.row, p.column, p.value): p.message + " " + p.fix for p in problems} == {
        ("customers.csv", 4, "Volume", "-5"): '"-5" is negative. Type 0 or more.',
        (
            "customers.csv",
            4,
            "demand_std",
            "inf",
        ): '"inf" is not a finite number. Type an ordinary number.',
        ("customers.csv", 4, "lat", "147.4"): '"147.4" is out of range: lat runs from -90 to 90. '
        "Give degrees, and check that latitude and longitude are not swapped.",
        ("customers.csv", 5, "Volume", ""): "The cell is empty. Type a number.",
        ("customers.csv", 5, "demand_std", "lots"): '"lots" is not a number. '
        "Type the number alone, or with a unit that fits the column.",
        ("customers.csv", 6, "Customer", "00501"): 'The customer "00501" is a duplicate. '
        "It is in row 5 too: keep one, or tell them apart.",
        ("lanes.csv", 7, "dc", "Lyons"): '"Lyons" is not a DC in dcs.csv. Did you mean "Lyon"?',
        ("lanes.csv", 8, "customer", "501"): '"501" is not a customer in customers.csv. '
        'Did you mean "00501"?',
        ("lanes.csv", 9, "customer", "NA"): 'This DC\'s lane to "NA" is a duplicate. '
        "It is in row 4 too: keep one, or tell them apart.",
        ("settings.csv", 2, "setting", "delay_penality"): '"delay_penality" is not a setting. '
        'Did you mean "delay_penalty"?',
        ("settings.csv", 3, "value", "volume"): '"volume" is not a capacity_rule. '
        "Type throughput or storage.",
        ("settings.csv", 4, "value", "97.5"): '"97.5" is out of range: service_level runs from 0.5 '
        "to 1. Write it like 0.975 or 97.5%.",
    }


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (replaced("dcs", "holding_cost", "other"), "no column holding_cost"),
        (replaced("customers", "demand_std", "other"), "demand_std, demand_variance or demand_cv"),
        (replaced("dcs", "holding_cost", "Holding cost (%)"), "Give the value of one unit"),
        (replaced("customers", "demand,", "Demand (per hour),"), 'what "per hour" does'),
        (replaced("customers", "lon", "other"), "no column lon"),
        (replaced("customers", "promised_days", "demand"), "could be demand"),
        (replaced("customers", "promised_days", "variance"), "disagrees with column demand_std"),
        (replaced("customers", "1200", "12%"), "has no percent sign"),
        (replaced("customers", "3400", "3,400"), "row 3, column [G]: The row has more cells"),
        (replaced("customers", "3400", '"34,5"'), "which have a decimal point"),
        (replaced("customers", "3400", "(3400)"), "is negative"),
        (replaced("customers", "3400", "1e300"), "is too large"),
        (replaced("customers", "NA,", '"NA,'), "row 4: A quotation mark opens a cell"),
        (replaced("customers", "NA,870,95,3,45.4642,9.19", "NA"), "row 4, column demand"),
        (replaced("customers", "NA,", ","), "row 4, column customer: The cell is empty"),
        (replaced("levels", "Lyon,small,18000,41000\n", ""), '"Lyon" has no capacity level'),
        (replaced("levels", "large", "small"), 'Level "small" of this DC is a duplicate'),
        (replaced("levels", "72500\nLyon,small,18000,", "$7\nLyon,small,18000,€"), "mix $ and €"),
        (replaced("settings", "delay_penalty,1.5", "z,1.28"), "service_level means z = 1.960"),
        (replaced("settings", "delay_penalty,1.5", "km_per_day,0"), "km_per_day must be above 0"),
        (replaced("dcs", "lat,lon", "status,other"), "are not candidate, open or closed"),
        (changed(dcs=None), "No file gives the DCs' holding_cost"),
        (changed(customers=None), "There is no customers table"),
        (changed(levels=None), "no column capacity"),
        (changed(settings=""), "settings.csv: It is empty"),
        (changed(customers="customer,demand,demand_std\n"), "no rows"),
        (changed(lanes="dc,customer,unit_cost\n"), "no rows"),
        (changed(lanes=None, dcs=CLEAN["dcs.csv"].replace("lat,lon", "y,x")), "of one kind"),
        (changed(customers=None, a=CLEAN["customers.csv"], b=CLEAN["customers.csv"]), "Both this"),
        (changed(lanes=CLEAN["lanes.csv"].encode() + b"\xe9"), "lanes.csv, row 8: A byte here"),
        (changed(lanes=b"%PDF\0\1"), "binary data"),
        ({"all.zip": zipped(CLEAN)[:-30]}, "damaged"),
        ({"all.xls": b"\xd0\xcf\x11\xe0" + bytes(600)}, "cannot be opened"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_refusal_names_the_cause(files, cause):
    assert cause in "\n".join(map(str, problems_in(files)))


def test_a_file_that_cannot_be_opened_is_the_only_problem():
    assert [p.file for p in problems_in(changed(dcs=b"\1\0\2\3\4\5\6\7", levels=None))] == [
        "dcs.csv"
    ]


def test_a_flood_of_one_problem_is_counted():
    rows = "".join(f"C{k},x,1\n" for k in range(MOST_LISTED + 30))
    problems = problems_in(
        changed(customers=f"customer,demand,sd\n{rows}", lanes="dc,customer,cost\nLyon,C1,1")
    )
    assert len(problems) == MOST_LISTED + 1
    assert problems[-1].message.startswith("30 more cells")


class TestAmbiguousNumbers:
    def capacity(self, levels, **answers):
        return instance_of(changed(levels=levels), **answers).levels.capacity[0]

    @pytest.mark.parametrize(
        "levels",
        [LEVELS, LEVELS.replace(",", ";").replace("1;234", "1.234")],
        ids=["1,234", "1.234"],
    )
    def test_with_nothing_to_go_on_they_are_refused(self, levels):
        (problem,) = problems_in(changed(levels=levels))
        assert (problem.row, problem.column) == (2, "capacity")
        assert "can be read two ways" in problem.message

    def test_the_answer_settles_it_and_is_listed(self):
        assert self.capacity(LEVELS, decimal="point") == 1234
        assert self.capacity(LEVELS, decimal="comma") == 1.234
        assert (
            "decimal comma" in instance_of(changed(levels=LEVELS), decimal="comma").assumptions[0]
        )

    def test_the_column_settles_it(self):
        assert self.capacity(LEVELS.replace("900", "900.5")) == 1234
        assert self.capacity(LEVELS.replace("900", '"0,900"')) == 1.234

    def test_the_rest_of_the_file_settles_it_with_a_warning(self):
        levels = LEVELS.replace("900,5", "900,5.5")
        assert self.capacity(levels) == 1234
        assert '"1,234" is read as 1234' in warnings_in(changed(levels=levels))

    def test_our_own_format_and_a_workbooks_numbers_need_no_answer(self):
        assert self.capacity(LEVELS.replace('"1,234"', "1.234")) == 1.234
        rows = [["dc", "capacity", "fixed_cost"], ["Köln", 1.234, "2,5"], ["Lyon", "7,5", 5]]
        files = changed(levels=None) | {"levels.xlsx": workbook({"Sheet1": rows})}
        assert instance_of(files).levels.capacity.tolist() == [1.234, 7.5]


class TestWarnings:
    @pytest.mark.parametrize(
        "row", ["Total,16770.5,,,,", "TOTAL,16770.5,1,1,1,1", ",16770.5,1705,,,"]
    )
    def test_a_total_is_left_out(self, row):
        files = changed(customers=CLEAN["customers.csv"] + row)
        assert instance_of(files) == EXPECTED
        assert "looks like a total" in warnings_in(files)

    def test_a_customer_called_total_is_kept(self):
        files = {name: text.replace("NA,", "Total,") for name, text in CLEAN.items()}
        assert instance_of(files).customers.ids[-1] == "Total"
        assert "is read as data" in warnings_in(files)

    def test_coordinates_swapped_in_one_table(self):
        assert "swapped" in warnings_in(replaced("dcs", "lat,lon", "lon,lat"))

    def test_coordinates_swapped_in_both(self):
        files = {name: text.replace("lat,lon", "lon,lat") for name, text in CLEAN.items()}
        assert "may be swapped" in warnings_in(files)
        assert instance_of(files, swap_coordinates=True).fingerprint == EXPECTED.fingerprint

    @pytest.mark.parametrize(
        ("files", "warning"),
        [
            (changed(lanes="dc,customer,cost,days\nLyon,NA,1,72\n"), "Every lane is late"),
            (replaced("lanes", "transit_days", "other"), "nothing can be late"),
            (replaced("customers", "promised_days", "promissed_days"), "looks like promised_days"),
            (replaced("customers", "45.4642,9.19", "0,0"), "latitude 0, longitude 0"),
            (replaced("customers", ",1.5,", ",,"), "read as no promise"),
            (replaced("customers", "demand,demand_std", "demand_std,demand"), "not a variance"),
            (changed(shopping="milk,eggs\n1,2\n"), "shopping.csv: It is left out"),
            (changed(lanes=None, old=CLEAN["lanes.csv"]), "is read as the lanes"),
        ],
        ids=lambda value: value if isinstance(value, str) else "",
    )
    def test_the_suspicious_is_read_and_mentioned(self, files, warning):
        assert instance_of(files) is not None
        assert warning in warnings_in(files)

    def test_a_value_that_is_not_needed_does_not_replace_a_column(self, tmp_path):
        with pytest.warns(DataWarning, match="holding_cost is not used"):
            assert locinv.read(saved(tmp_path, CLEAN), fill={"holding_cost": 9}) == EXPECTED


class TestFromPython:
    def test_the_error_says_which_argument_answers_it(self, tmp_path):
        with pytest.raises(DataError, match=r"\[decimal='point' or decimal='comma'\]") as caught:
            locinv.read(saved(tmp_path, changed(levels=LEVELS)))
        assert pickle.loads(pickle.dumps(caught.value)).problems == caught.value.problems

    def test_warnings_are_python_warnings(self, tmp_path):
        with pytest.warns(DataWarning, match="defaults: transport rate"):
            locinv.read(saved(tmp_path, changed(lanes=None)))

    @pytest.mark.parametrize(
        ("answers", "cause"),
        [
            ({"decimal": "dot"}, "one of point, comma"),
            ({"encoding": "klingon"}, "not an encoding"),
            ({"fill": {"holding_cost": -1}}, "0 or more"),
            ({"fill": {"colour": 1}}, "not 'colour'"),
            ({"columns": {"demand": "A"}}, "customers.demand"),
            ({"columns": {"dcs.demand": "A"}}, "dcs has no column demand"),
            ({"columns": {"customers.demand": "A"}}, 'no column "A". It has: customer, demand'),
            ({"tables": {"a.csv": "dcs"}}, 'no table or file "a.csv"'),
            ({"header_rows": {"dcs.csv": 9}}, "Row 9 of dcs.csv"),
        ],
    )
    def test_answers_that_make_no_sense(self, tmp_path, answers, cause):
        with pytest.raises(locinv.InputError, match=cause):
            locinv.read(saved(tmp_path, CLEAN), **answers)

    def test_a_path_with_nothing_there(self, tmp_path):
        with pytest.raises(locinv.InputError, match="does not exist"):
            locinv.read(tmp_path / "nothing")
