"""Uses every name, argument, flag and key that the manual of release 0.1.0 shows.

Run it in a folder that holds a copy of `sample_data`.
"""
# ruff: noqa: PT017, PT018

import contextlib
import csv
import io
import json
import subprocess
import sys
import warnings
import zipfile
from pathlib import Path

import locinv
from locinv.analysis.comparison import Case, cost_change
from locinv.analysis.parameters import grid
from locinv.analysis.sweep import sweep
from locinv.analysis.workers import dask_workers, local_workers
from locinv.cli import main
from locinv.report.comparison_report import comparison_report
from locinv.report.sweeps import sweep_table
from locinv.workspace import Saved, Study, Workspace, export_study, import_study, workspace_path

TINY = "sample_data/tiny"
SPLIT = locinv.Design(
    assignment={"Ash": "North", "Birch": "North", "Cedar": "South", "Dale": "South"},
    levels={"North": "small", "South": "small"},
)
COSTS = ["fixed", "outbound", "inbound", "ordering", "cycle_stock", "safety_stock", "delay"]
DC_COSTS = {
    "holding_cost": 2, "order_cost": 50, "shipment_cost": 0, "inbound_cost": 0, "lead_time_days": 7,
}  # fmt: skip
RATES = {"cost_per_unit_km": 0.02, "km_per_day": 500, "handling_days": 0, "road_factor": 1.2}


def names():
    assert set(locinv.__all__) >= {
        "Annealing", "Design", "InputError", "Instance", "Result", "Scenario", "lose_each_dc",
        "price", "read", "simulate", "solve", "value_of_joint_model", "write",
    }  # fmt: skip
    heavy = "{'streamlit', 'pandas', 'numba', 'pyomo'}"
    script = f"import sys, locinv; assert not {heavy} & sys.modules.keys()"
    subprocess.run([sys.executable, "-c", script], check=True)
    version = subprocess.check_output([sys.executable, "-m", "locinv", "--version"], text=True)
    assert version.startswith("locinv ")


def pricing():
    tiny = locinv.read(TINY)
    assert isinstance(tiny, locinv.Instance)
    priced = locinv.price(tiny, SPLIT)
    costs = [7000, 5900, 5600, 600, 1000, 1280, 1400]
    assert [round(getattr(priced.costs, name)) for name in COSTS] == costs
    assert [round(cost) for cost in priced.costs] == costs
    assert priced.dcs.policy.reorder_point.round().tolist() == [344, 184]
    north = locinv.Design(dict.fromkeys(tiny.customers.ids, "North"), {"North": "large"})
    assert round(locinv.price(tiny, north).total_cost) == 22_875
    cramped = locinv.Scenario(capacity_rule="storage", capacity_scale=0.1).apply(tiny)
    assert round(locinv.price(cramped, SPLIT).total_cost) == 23_240
    assert locinv.price(locinv.Scenario(max_dcs=1).apply(tiny), SPLIT).violations


def solving():
    tiny, steps = locinv.read(TINY), []
    result = locinv.solve(
        tiny, method="exact", time_limit=30, gap=0.0001, seed=1, start=SPLIT, threads=1,
        on_progress=steps.append, should_stop=lambda: False,
    )  # fmt: skip
    assert (result.status, result.design, round(result.total_cost)) == ("optimal", SPLIT, 22_780)
    assert steps and result.gap <= 0.0001 and result.lower_bound <= result.total_cost
    assert result.costs == result.pricing.costs and "22,780" in result.summary()
    check_result(result.to_dict())

    cities = locinv.read("sample_data/us_cities")
    first, again = (locinv.solve(cities, iterations=40, seed=7) for _ in range(2))
    assert first.design == again.design
    annealing = locinv.Annealing(
        initial_temperature=100, cooling_rate=0.9, freezing_temperature=1,
        moves_per_temperature=20, tabu_tenure=3,
    )  # fmt: skip
    for method in ("sa-ts", "sa", "ts"):
        assert locinv.solve(tiny, method, annealing=annealing, iterations=2).design is not None

    changed = locinv.Scenario(
        "All", delay_penalty=3, z=2, capacity_rule="throughput", capacity_scale=2,
        levels_off=("small",), level_edits=(("North", "large", 9000, 4000),), demand_scale=1.1,
        variability_scale=1.2, transport_cost_scale=1.3, fixed_cost_scale=0.9,
        holding_cost_scale=1.4, lead_time_scale=0.5, promised_days_shift=-1, force_open=("North",),
        force_closed=("South",), held_levels={"North": "large"}, pins={"Ash": "North"}, min_dcs=1,
        max_dcs=1, max_transit_days=30,
    )  # fmt: skip
    assert locinv.solve(changed.apply(tiny)).costs.fixed == 3600


def write_tables(folder, **tables):
    Path(folder).mkdir(exist_ok=True)
    for name, text in tables.items():
        Path(folder, f"{name}.csv").write_bytes(text.encode("cp1250"))


def reading():
    write_tables(
        "exports",
        shops="Shop list\nClient;Weekly demand;X;Y\nA;12,5;0;0\nB;20;30;40\n",
        sites="Warehouse;Capacity;Fixed cost;X;Y\nNorth;2000;900;30;0\n",
    )
    instance = locinv.read("exports", fill={"demand_cv": 0.3, **DC_COSTS, **RATES})
    assert instance.customers.demand.tolist() == [650, 1040] and instance.assumptions
    for path in ("network.xlsx", "network.zip", "network"):
        locinv.write(instance, path)
        assert locinv.read(path) == instance
    try:
        locinv.read("exports")
    except locinv.InputError as error:
        assert "holding_cost" in str(error)
    else:
        raise AssertionError("The missing costs were not asked for.")


def answers():
    write_tables(
        "answered",
        one='customer,Units,demand_std,lat,lon\nŁódź,"1,200",10,87.6,41.9\nB,300,10,90.2,38.6\n',
        two="Our\nsites\ndc,capacity,fixed_cost,status,lat,lon\n"
        "Łódź,90000,5,x,87.6,41.9\nB,90000,5,y,90.2,38.6\n",
        three=",Łódź,B\nŁódź,1,300\nB,310,1\n",
    )
    given = {
        "tables": {"one.csv": "customers", "two.csv": "dcs", "three.csv": "distance-matrix"},
        "header_rows": {"two.csv": 3},
        "columns": {"customers.demand": "Units", "dcs.status": ""},
        "fill": DC_COSTS,
        "decimal": "point",
        "demand_per": "week",
        "distance_unit": "mi",
        "matrix_rows": "dcs",
        "encoding": "cp1250",
        "flip_longitude": True,
        "swap_coordinates": True,
    }
    instance = locinv.read("answered", **given)
    assert instance.customers.ids == ("Łódź", "B")
    assert instance.customers.demand.tolist() == [62_400, 15_600]
    assert instance.customers.location[0].tolist() == [-87.6, 41.9]

    flags = {"tables": "--table", "header_rows": "--header-row", "columns": "--column"}
    words = []
    for name, value in given.items():
        flag = flags.get(name, f"--{name.replace('_', '-')}")
        if isinstance(value, dict):
            words += [word for key, v in value.items() for word in (flag, f"{key}={v}")]
        else:
            words += [flag] if value is True else [flag, value]
    solved = json.loads(command("solve answered --json", *words))
    assert solved["total_cost"] == locinv.solve(instance).total_cost


def stress_tests():
    result = locinv.solve(locinv.read(TINY))
    common = {"seed": 0, "on_progress": lambda step: tuple(step), "should_stop": lambda: False}
    simulation = locinv.simulate(result, years=2000, correlation=0.5, **common)
    predicted, simulated, margin = simulation.network.service_level
    assert simulated + margin < predicted and not simulation.stopped
    north = simulation.dcs["North"]
    assert north.safety_stock_needed > north.safety_stock
    rough = locinv.simulate(result, years=100, lead_time_cv=0.3, lumpy=True)
    for name in ("service_level", "fill_rate", "average_stock", "stock_cost"):
        assert getattr(rough.network, name).margin >= 0
        assert getattr(north.measures, name).margin >= 0

    roomy = locinv.Scenario(capacity_scale=1.15).apply(result.instance)
    kept = locinv.Result(roomy, "kept", result.design)
    losses = locinv.lose_each_dc(kept, time_limit=6, **common)
    assert [loss.dc for loss in losses.ranked] == ["North", "South"] and not losses.stopped
    south = losses["South"]
    assert (south.moved, south.unserved, south.proven) == ({"Cedar": "North"}, ("Dale",), True)
    for name in (
        "unserved_demand", "extra_cost", "late_demand", "extra_late_demand", "fixed_cost",
        "least_unserved", "least_extra_cost",
    ):  # fmt: skip
        assert isinstance(getattr(south, name), int | float), name

    value = locinv.value_of_joint_model(result, time_limit=4, **common)
    assert value.plain.design.levels == {"North": "large"}
    assert round(value.saving) == 95 and value.clear and not value.stopped


def comparing():
    tiny = locinv.read(TINY)
    scenarios = [locinv.Scenario(), locinv.Scenario("Close South", force_closed=("South",))]
    cases = [Case.solved(s, locinv.solve(s.apply(tiny))) for s in scenarios]
    change = cost_change(*cases)
    assert round(change.found) == 95 and change.real
    assert "Close South" in comparison_report(cases)


def sweeping():
    tiny, values = locinv.read(TINY), grid(delay_penalty=[0, 1, 2, 3])
    assert sweep_table(tiny, sweep(tiny, values))["open_dcs"].tolist() == [1, 1, 2, 2]
    with local_workers(1) as workers:
        points = sweep(tiny, values, workers=workers)
    assert sweep_table(tiny, points)["open_dcs"].tolist() == [1, 1, 2, 2]
    assert callable(dask_workers)

    vary = "--vary delay_penalty=0,2 --vary service_level=0.9:0.99:2 --vary dcs=2"
    points = json.loads(command(f"sweep {TINY} {vary} --workers 1 --json --out sweep.csv"))
    assert [point["parameters"]["delay_penalty"] for point in points] == [0, 0, 2, 2]
    check_result(points[0])
    assert len(rows_of("sweep.csv")) == 4
    assert "--scheduler" in command("sweep --help")


def saving():
    assert workspace_path().name == "workspace.sqlite"
    workspace, tiny = Workspace(Path("work.sqlite")), locinv.read(TINY)
    study = workspace.study_of(tiny)
    workspace.save(study, locinv.Scenario("Kept"), locinv.Result(tiny, "kept", SPLIT))
    copy = import_study(workspace, export_study(workspace, study))
    (saved,) = workspace.scenarios(copy.id)
    assert isinstance(copy, Study) and isinstance(saved, Saved)
    assert (saved.name, saved.current, saved.result.design) == ("Kept", True, SPLIT)
    assert workspace.instance(copy) == tiny and len(workspace.studies()) == 2


def command(line, *more, status=0):
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed):
        try:
            found = main([*line.split(), *more])
        except SystemExit as stop:
            found = stop.code
    assert found == status, (line, found)
    return printed.getvalue()


def check_result(result):
    assert result.keys() >= {
        "status", "total_cost", "lower_bound", "gap", "seconds", "costs", "assignment", "dcs",
        "method", "notes", "infeasible_because",
    }  # fmt: skip
    assert result["costs"].keys() >= set(COSTS)
    for dc in result["dcs"].values():
        assert dc.keys() >= {"level", "demand", "order_quantity", "safety_stock", "reorder_point"}


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def solve_command():
    changes = {"name": "Grow", "demand_scale": 1.2, "force_closed": ["South"]}
    file = {"format": "locinv-scenario", "version": 1, "scenario": changes}
    Path("grow.json").write_text(json.dumps(file))
    printed = command(
        f"solve {TINY} --method heuristic --time-limit 5 --gap 0.0001 --seed 1 --quiet --json "
        "--scenario grow.json --delay-penalty 1 --z 2 --capacity-rule throughput "
        "--capacity-scale 2 --out result.json"
    )
    result = json.loads(printed)
    check_result(result)
    assert (result["status"], list(result["dcs"])) == ("optimal", ["North"])
    assert json.loads(Path("result.json").read_text()) == result

    for out in ("result.xlsx", "result.zip", "result.csv", "result"):
        command(f"solve {TINY} --service-level 0.99 --out {out}")
    tables = {"summary.csv", "open_dcs.csv", "assignments.csv"}
    assert {path.name for path in Path("result").iterdir()} >= tables
    assert set(zipfile.ZipFile("result.zip").namelist()) >= tables
    assert zipfile.is_zipfile("result.xlsx")
    assert [row["customer"] for row in rows_of("result.csv")] == list(SPLIT.assignment)

    result = json.loads(command(f"solve {TINY} --capacity-scale 0.1 --json", status=3))
    check_result(result)
    assert (result["status"], result["total_cost"]) == ("infeasible", None)
    command("solve nowhere", status=2)


def other_commands():
    checked = json.loads(command(f"check {TINY} --json --capacity-scale 0.1", status=3))
    assert checked["valid"] and checked["infeasible_because"]
    write_tables("faulty", customers="customer,demand,demand_std\nA,-5,1\n")
    checked = json.loads(command("check faulty --json", status=2))
    assert checked.keys() >= {"valid", "problems", "warnings", "assumptions", "infeasible_because"}
    keys = {"message", "fix", "file", "table", "row", "column", "value"}
    assert checked["problems"][0].keys() >= keys

    for style in ("paper", "geographic", "storage", "pooling"):
        command(f"generate made --customers 6 --dcs 2 --seed 1 --style {style} --force")
        assert len(locinv.read("made").customers.ids) == 6
    command("generate made --customers 6 --dcs 2", status=2)
    for path in ("made.zip", "made.xlsx"):
        command(f"generate {path} --customers 6 --dcs 2")
        command(f"check {path}")
    dashboard = command(f"{TINY} --port 8501 --host localhost --no-browser --help")
    assert all(flag in dashboard for flag in ("--port", "--host", "--no-browser"))


PARTS = [
    names, pricing, solving, reading, answers, stress_tests, comparing, sweeping, saving,
    solve_command, other_commands,
]  # fmt: skip
# Under the dashboard's address, with each page's title.
PAGES = {
    "": "Design",
    "data": "Data",
    "compare": "Compare",
    "sensitivity": "Sensitivity",
    "stress": "Stress test",
    "methods": "Methods",
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for part in PARTS:
        part()
