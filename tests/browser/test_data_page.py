"""The Data page: guided import, editing and downloads."""

import pytest
from playwright.sync_api import expect

import locinv
from locinv.resources import SAMPLE_DATA
from tests.browser.driving import (
    Server,
    choose,
    click,
    figure,
    go_to,
    open_page,
    plotted,
    settle,
    solved,
)
from tests.files import CLEAN, replaced, saved, workbook

EXPORTS = {
    "tracts_demand.csv": '"","ID","NAME","POP","long","lat"\n'
    '"1","0410101","04101.10",410,-122.68,45.52\n'
    '"2","0410102","04101.20",380,-122.61,45.55\n',
    "store_site.csv": '"","NAME","long","lat"\n"1","Shop_1",-122.65,45.5\n',
    "network.csv": "distance,name,DestinationName\n4000,Shop_1,04101.10\n8000,Shop_1,04101.20\n",
}
CITIES = [
    ["", "N"],
    ["index", "demand", "fixed cost", "lat", "lon"],
    ["", 4],
    [1, 73, 1800, 39.74, 104.99],
    [2, 34, 2400, 43.62, 116.2],
    [3, 27, 700, 35.08, 106.65],
    [4, 12, 900, 46.59, 112.04],
]


def upload(page, folder, files):
    paths = [saved(folder, files) / name for name in files]
    page.locator('[class*="st-key-files-"] input[type=file]').set_input_files(paths)
    page.get_by_text("1. How your files were read").wait_for()
    settle(page)


def type_demand(page, row, text):
    grid = page.get_by_test_id("stDataFrame").filter(visible=True).locator(".dvn-scroller")
    grid.hover()
    page.wait_for_timeout(500)  # a click on a grid that has only just appeared can be lost
    grid.click(position={"x": 110, "y": 20 + 30 * row}, delay=50)
    # The grid is a canvas. Its copy for screen readers shows when it has caught up.
    for column, key in ((2, "ArrowRight"), (3, "Enter")):
        cell = page.locator(f'[id="glide-cell-{column}-{row - 1}"][aria-selected="true"]')
        cell.first.wait_for(state="attached")
        page.keyboard.press(key)
    page.locator(".gdg-input").fill(text)
    page.wait_for_timeout(100)
    page.keyboard.press("Enter")
    expect(page.get_by_text("Your changes are not applied yet.")).to_be_visible()
    page.wait_for_timeout(300)  # the table waits for more typing before it tells the server
    settle(page)


def downloaded(page, name, path):
    with page.expect_download() as download:
        page.get_by_test_id("stDownloadButton").get_by_text(name, exact=True).first.click()
    download.value.save_as(path)
    return locinv.read(path)


@pytest.mark.slow
def test_exports_go_through_the_guided_import_to_a_solved_map(open_at, tmp_path):
    page = open_at("data")
    upload(page, tmp_path, EXPORTS)
    expect(page.get_by_text("Metres would fit")).to_be_visible()
    questions = page.locator(".st-key-card-questions")
    questions.get_by_role("combobox", name="is Demand").click()
    page.get_by_role("option", name="POP").click()
    settle(page)
    questions.get_by_text("Metres", exact=True).click()
    settle(page)
    page.get_by_role("spinbutton", name="Fixed cost").fill("5000")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Fixed cost (f) is 5,000 for every DC.")).to_be_visible()
    click(page, "Leave the rest out of the model")
    expect(page.get_by_text("Ready:")).to_be_visible()
    click(page, "Import and solve")
    expect(figure(page, "Yearly cost")).to_have_text("5,047")  # + 0.01 × (4 × 410 + 8 × 380)
    solved(page)

    go_to(page, "Data")
    expect(page.get_by_text("The distances in network.csv are in metres.")).to_be_visible()

    upload(page, tmp_path, {"cities.xlsx": workbook({"data": CITIES})})
    expect(page.get_by_text("Longitudes may be degrees west")).to_be_visible()
    east_to_west = plotted(page, "import-preview")[-1]["x"]
    page.get_by_text("Flip the sign of longitudes").click()
    expect(page.get_by_text("Longitudes may be degrees west")).to_be_hidden()
    click(page, "Leave the rest out of the model")
    expect(page.get_by_text("4 candidate DCs and 16 lanes")).to_be_visible()
    west_to_east = plotted(page, "import-preview")[-1]["x"]
    assert east_to_west[0] < east_to_west[1]
    assert west_to_east[0] > west_to_east[1]


@pytest.mark.slow
def test_a_failed_import_changes_nothing_and_a_mended_one_can_be_edited(open_at, tmp_path):
    page = open_at("data")
    upload(page, tmp_path, replaced("customers", "870", "*a* $5 $6 <b>x</b>"))
    expect(page.get_by_role("alert")).to_contain_text('row 4, column demand: "*a* $5 $6 <')
    click(page, "Import and solve")
    expect(page.get_by_text("Nothing was imported")).to_be_visible()
    expect(page.get_by_role("combobox", name="Study")).to_have_value("US cities")

    click(page, "Add, replace or remove files")
    upload(page, tmp_path, {"customers.csv": CLEAN["customers.csv"]})
    expect(page.get_by_text("Ready: 3 customers")).to_be_visible()
    page.keyboard.press("Escape")
    click(page, "Import and solve")
    solved(page)
    go_to(page, "Data")
    type_demand(page, 1, "100")
    type_demand(page, 2, "200")
    go_to(page, "Design")  # edits that are not yet applied wait
    go_to(page, "Data")
    click(page, "Apply changes")
    expect(page.get_by_text("The data is updated.")).to_be_visible()
    settle(page)
    type_demand(page, 3, "99000")
    click(page, "Apply changes")
    expect(page.get_by_text("NA needs 99,000 units a year")).to_be_visible()
    after = downloaded(page, "CSV files", tmp_path / "after.zip")
    assert after.customers.demand.tolist() == [100, 200, 99000]
    assert downloaded(page, "Workbook", tmp_path / "after.xlsx") == after


@pytest.mark.slow
def test_samples_the_generator_and_the_template(open_at, tmp_path):
    page = open_at("data")
    assert len(downloaded(page, "Template workbook", tmp_path / "template.xlsx").customers) == 3
    page.get_by_role("combobox", name="Sample").click()
    page.get_by_role("option", name="Tiny").click()
    settle(page)
    click(page, "Open sample")
    expect(figure(page, "Yearly cost")).to_have_text("22,780")
    settle(page)

    go_to(page, "Data")
    page.get_by_role("tab", name="Generator").click()
    page.get_by_role("spinbutton", name="Customers").fill("12")
    click(page, "Generate")
    expect(page.get_by_text("12 customers and 30 sites")).to_be_visible()


def test_an_order_history_reaches_a_map_in_two_clicks(open_at, tmp_path):
    page = open_at("data")
    upload(page, tmp_path, {"export.csv": (SAMPLE_DATA / "order_history/orders.csv").read_bytes()})
    expect(page.get_by_text("The mix of 5 products is measured")).to_be_visible()
    assert len(plotted(page, "import-weeks")[0]["y"]) == 78
    click(page, "Use starter values")
    expect(page.get_by_text("Ready: 200 customers with a demand of 2,982,939")).to_be_visible()
    click(page, "Import and solve")
    solved(page)
    assert 2 <= int(figure(page, "Open DCs").inner_text()) <= 10


@pytest.mark.slow
def test_files_given_at_launch_bring_up_their_questions(browser, tmp_path):
    towns = "Shop,Town,Weight,Volume\nA,Springfield,10,1\nB,Nowhereton,30,2\nC,Tulsa,60,3\n"
    given = saved(tmp_path / "given", {"shops.csv": towns}) / "shops.csv"
    with Server(tmp_path / "home", arguments=[str(given), "--country=US"]) as server:
        page = open_page(browser, server.url)
        expect(page.get_by_text("could be demand")).to_be_visible()
        choose(page, "is Demand", "Weight")
        expect(page.get_by_text("1 not found (30.0% of demand)")).to_be_visible()
        choose(page, "Springfield", "Springfield, Illinois, US")
        for typed, outcome in (("Qqqq", "no known town"), ("Omaha, NE", "is at Omaha, Nebraska")):
            settle(page)
            page.get_by_role("combobox", name="Nowhereton").fill(typed)
            page.get_by_role("option", name=typed).click()
            expect(page.get_by_text(outcome)).to_be_visible()

        # A reader that dies takes neither the server nor the answers with it.
        for worker in server.workers():
            worker.kill()
        click(page, "Use starter values")
        expect(page.get_by_text("Ready: 3 customers with a demand of 100")).to_be_visible()
        page.context.close()
