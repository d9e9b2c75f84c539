from dataclasses import replace

import locinv
from locinv.data.samples import read_sample
from locinv.model import Scenario
from locinv.workspace import Workspace
from locinv.workspace.best_known import BestKnown


def test_naming_the_currency_puts_no_result_out_of_date(tmp_path):
    workspace, plain = Workspace(tmp_path / "work.sqlite"), read_sample("tiny")
    study = workspace.add_study("Tiny", plain)
    saved, tried = Scenario("More", demand_scale=1.1), Scenario(z=3.0)
    workspace.save(study, saved, locinv.solve(saved.apply(plain)))
    BestKnown(workspace, study, plain).keep(tried, locinv.solve(tried.apply(plain)))

    study = workspace.edit_data(
        study, replace(plain, settings=replace(plain.settings, currency="CHF"))
    )

    (entry,) = workspace.scenarios(study.id)
    assert entry.current
    assert entry.result.instance.settings.currency == "CHF"
    assert BestKnown(workspace, study, workspace.instance(study)).get(tried).searched

    study = workspace.edit_data(study, replace(plain, settings=replace(plain.settings, z=1.0)))
    assert not workspace.scenarios(study.id)[0].current
