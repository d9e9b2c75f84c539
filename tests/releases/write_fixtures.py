"""Store work with whichever locinv is on the path, and note what that locinv reads back."""

import json
import sys
import tempfile
from dataclasses import fields, replace
from pathlib import Path

import numpy as np

import locinv
from locinv import Result, Scenario
from locinv.data.scenario_file import scenario_to_json
from locinv.workspace import Workspace, export_study

FILES = {
    "customers.csv": """customer,demand,demand_std,promised_days,lat,lon,current_dc
Zürich,1200,110.5,1,47.37,8.54,Köln
00501,640,75,none,48.86,2.35,Lyon
=1+1,870,90,2,45.46,9.19,Lyon
Łódź,310,45.25,1.5,51.76,19.46,Köln
""",
    "dcs.csv": """\
dc,holding_cost,order_cost,shipment_cost,inbound_cost,lead_time_days,lat,lon,status
Köln,4,50,30,1.2,7,50.94,6.96,open
Lyon,3.5,45,40,1.4,10,45.76,4.84,candidate
Praha,3,40,35,1.1,12,50.08,14.44,candidate
Gent,5,60,20,0.9,4,51.05,3.72,closed
""",
    "levels.csv": "dc,level,capacity,fixed_cost\n"
    + "".join(
        f"{dc},small,1500,{rent}\n{dc},medium,2200,{rent + 900}\n{dc},large,4000,{rent + 2000}\n"
        for dc, rent in (("Köln", 3000), ("Lyon", 2800), ("Praha", 2100), ("Gent", 3300))
    ),
    "settings.csv": "setting,value\ndelay_penalty,3\nz,1.65\ncapacity_rule,throughput\n"
    "cost_per_unit_km,0.004\nkm_per_day,550\nhandling_days,0.25\nroad_factor,1.2\n",
    "assumptions.csv": "assumption\nCosts in € are invented.\n",
}
EVERY_CHANGE = Scenario(
    "Every “change”",
    delay_penalty=5,
    z=2.1,
    capacity_rule="storage",
    capacity_scale=0.5,
    levels_off=("medium",),
    level_edits=(("Lyon", "small", 1600.0, 2500.0),),
    demand_scale=1.1,
    variability_scale=1.3,
    transport_cost_scale=1.15,
    fixed_cost_scale=0.9,
    holding_cost_scale=1.2,
    lead_time_scale=0.8,
    promised_days_shift=-0.5,
    force_open=("Gent",),
    force_closed=("Praha",),
    held_levels={"Köln": "large"},
    pins={"=1+1": "Lyon"},
    min_dcs=2,
    max_dcs=3,
    max_transit_days=4.5,
)


def fill(workspace, towns):
    def save(study, scenario, method="heuristic"):
        result = locinv.solve(scenario.apply(workspace.data(study.data)), method)
        workspace.save(study, scenario, replace(result, notes=(*result.notes, "A note.")))

    study = workspace.add_study("Towns", replace(towns, settings=replace(towns.settings, z=1.0)))
    save(study, Scenario("Before the edit"))
    study = workspace.edit_data(study, towns)
    save(study, Scenario())
    save(study, EVERY_CHANGE, "exact")
    save(study, Scenario("Too small", capacity_scale=0.1))
    workspace.save(study, Scenario("Not solved", demand_scale=2.0))
    working = Scenario("Unsaved scenario", z=2.5)
    workspace.set_working(study.id, working)
    workspace.record(study, working, locinv.solve(working.apply(towns)))
    efforts = {"search": ["sa-ts", 1.0, 0.001, 3], "proof": ["exact", 30.0, 0.0001, 0]}
    workspace.set_preferences(study.id, efforts)

    # A table of lanes with every column, and constraints as part of the data.
    routes = towns.routes
    lanes = locinv.model.Lanes(
        routes.dc, routes.customer, routes.unit_cost, routes.transit_days, routes.unit_cost * 250
    )
    listed = EVERY_CHANGE.apply(replace(towns, lanes=lanes))
    other = workspace.add_study("Lanes and rules", listed)
    save(other, Scenario())
    workspace.save(other, Scenario("Nothing found", z=3.0), None)
    workspace.record(other, Scenario(z=3.0), Result(Scenario(z=3.0).apply(listed), "sa", None))
    return study


def described(value):
    """Every field of a record, as JSON values."""
    if hasattr(value, "__dataclass_fields__"):
        return {field.name: described(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, np.ndarray):
        return value.tolist()
    return [described(item) for item in value] if isinstance(value, tuple) else value


def described_scenario(saved):
    result = saved.result
    return {
        "scenario": described(saved.scenario),
        "current": saved.current,
        "solved_on": saved.solved_on,
        "result": result and result.to_dict(),
        "history": result and described(result.history),
    }


def described_study(workspace, study):
    instance, working = workspace.instance(study), workspace.working(study.id)
    return {
        "key": study.data,
        "fingerprint": instance.fingerprint,
        "instance": described(instance),
        "working": working and described_scenario(working),
        "scenarios": [described_scenario(saved) for saved in workspace.scenarios(study.id)],
    }


def main(folder):
    with tempfile.TemporaryDirectory() as tables:
        for name, text in FILES.items():
            Path(tables, name).write_text(text, encoding="utf-8")
        towns = replace(locinv.read(tables), name="Towns")
    workspace = Workspace(folder / "workspace.sqlite")
    study = fill(workspace, towns)
    (folder / "study.locinv").write_bytes(export_study(workspace, study))
    (folder / "scenario.json").write_text(scenario_to_json(EVERY_CHANGE), encoding="utf-8")
    locinv.write(towns, folder / "data.xlsx")
    expected = {
        "studies": {s.name: described_study(workspace, s) for s in workspace.studies()},
        "preferences": workspace.preferences(study.id),
    }
    (folder / "expected.json").write_text(json.dumps(expected) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
