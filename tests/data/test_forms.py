"""However the clean tables are saved or typed, they read the same."""

import csv
import re
import unicodedata
from pathlib import Path

import pytest

import locinv
from tests.files import (
    CLEAN,
    IDENTIFIERS,
    changed,
    instance_of,
    reading_of,
    replaced,
    rows_of,
    saved,
    text_of,
    typed,
    warnings_in,
    workbook,
    zipped,
)

EXPECTED = instance_of(CLEAN)


def each_file(change):
    return {name: change(text) for name, text in CLEAN.items()}


def each_table(change, **dialect):
    return each_file(lambda text: text_of(change(rows_of(text)), **dialect))


def each_number(spell, **dialect):
    def respell(rows):
        header = rows[0]
        return [header] + [
            [
                spell(cell) if name not in IDENTIFIERS and cell[0].isdigit() else cell
                for name, cell in zip(header, row, strict=True)
            ]
            for row in rows[1:]
        ]

    return each_table(respell, **dialect)


def grouped(cell, thousands, decimal):
    whole, _, fraction = cell.partition(".")
    return f"{int(whole):,}".replace(",", thousands) + (decimal + fraction if fraction else "")


def with_headers(**headers):
    return changed(
        **{
            name: f"{h}\n{CLEAN[f'{name}.csv'].partition(chr(10))[2]}"
            for name, h in headers.items()
        }
    )


def test_the_clean_files_give_their_own_figures():
    assert EXPECTED.customers.ids == ("Zürich", "00501", "NA")
    assert EXPECTED.customers.variance.tolist() == [1200**2, 410.25**2, 95**2]
    assert EXPECTED.customers.location[0].tolist() == [8.5417, 47.3769]
    assert EXPECTED.dcs.shipment_cost.tolist() == [1250, 1100]
    assert EXPECTED.levels.dc.tolist() == [0, 0, 1]
    assert EXPECTED.lanes.unit_cost.tolist() == [1.25, 1.1, 4.75, 0.95, 1.05, 1.125]
    assert EXPECTED.settings.z == pytest.approx(1.959964)
    assert EXPECTED.assumptions == ()
    assert warnings_in(CLEAN) == ""


ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
SHEETS = {name[:-4]: typed(text) for name, text in CLEAN.items()}
FORMS = {
    **{e: each_file(lambda text, e=e: text.encode(e)) for e in ENCODINGS},
    **{f"delimiter {d!r}": each_table(list, delimiter=d) for d in ";\t|"},
    **{f"line end {e!r}": each_table(list, lineterminator=e) for e in ("\r\n", "\r", "\r\r\n")},
    "no last line end": each_file(str.rstrip),
    "declared delimiter": each_file(lambda text: "sep=;\n" + text.replace(",", ";")),
    "all quoted": each_table(list, quoting=csv.QUOTE_ALL),
    "quoted and padded": each_file(lambda text: re.sub(r"[^,\n]+", r' "\g<0>" ', text)),
    "padded": each_file(lambda text: text.replace(",", " ,\u00a0")),
    "decimal commas": each_number(lambda cell: cell.replace(".", ","), delimiter=";"),
    "decimal commas, quoted": each_number(lambda cell: cell.replace(".", ",")),
    "1,234.5": each_number(lambda cell: grouped(cell, ",", ".")),
    "1.234,5": each_number(lambda cell: grouped(cell, ".", ","), delimiter=";"),
    "1 234,5": each_number(lambda cell: grouped(cell, "\u202f", ","), delimiter="\t"),
    "1'234.5": each_number(lambda cell: grouped(cell, "'", ".")),
    "exponents": each_number(lambda cell: f"{float(cell):.8E}"),
    "full-width digits": replaced("dcs", "1250", "１２５０"),
    "dollars": replaced("levels", "72500", '"$72,500"'),
    "euros": replaced("dcs", "1250,0.75", "1250 €,EUR 0.75"),
    "percentage": replaced("settings", "0.975", "97.5 %"),
    "degrees": replaced("dcs", "45.764", "45.764°"),
    "titles": each_file(lambda text: f"Network study, 2031\nExported by: planning\n\n{text}"),
    "blank rows": each_file(lambda text: "\n" + text.replace("\n", "\n\n,,\n")),
    "blank columns": each_table(lambda rows: [["", row[0], "", *row[1:], ""] for row in rows]),
    "row numbers": each_table(lambda rows: [[i or "", *row] for i, row in enumerate(rows)]),
    "reversed columns": each_table(lambda rows: [row[::-1] for row in rows]),
    "extra column": each_table(
        lambda rows: [[*r, "a; b" if i else "Notes"] for i, r in enumerate(rows)]
    ),
    "repeated header": each_table(lambda rows: [*rows[:2], rows[0], *rows[2:]]),
    "footnote": each_file(lambda text: f"{text}\nSource: the planning system\n"),
    "headers in capitals": each_table(
        lambda r: [[h.upper().replace("_", " ") for h in r[0]], *r[1:]]
    ),
    "headers in camel case": each_table(
        lambda r: [[h.title().replace("_", "") for h in r[0]], *r[1:]]
    ),
    "synonyms": with_headers(
        customers="Client name,Annual volume (units),Std. dev.,Promise [days],Latitude,long",
        dcs="Warehouse,Carrying cost ($/unit/yr),Ordering cost,Cost per shipment,Inbound,"
        "Lead time,Site lat,Lng",
        levels="Warehouse ID,Tier,Max capacity,Fixed cost per year",
        lanes="Origin,Destination,Cost per unit,Transit time",
        settings="Parameter,Value",
    ),
    "the paper's symbols": with_headers(
        customers="k,µ,σ,u,lat,lon",
        dcs="j,h,p,g,a,l (days),lat,lon",
        levels="j,n,b,f",
        lanes="j,k,c,t",
    ),
    "origins are customers": with_headers(lanes="Destination,Origin,cost,days"),
    "accents stored apart": changed(lanes=unicodedata.normalize("NFD", CLEAN["lanes.csv"])),
    "names that do not help": {
        f"export {i}.txt": t for i, t in enumerate(reversed(CLEAN.values()))
    },
    "text named as a workbook": {name.replace(".csv", ".xls"): t for name, t in CLEAN.items()},
    "zip": {"all.zip": zipped(CLEAN)},
    "zip from macOS": {
        "all.zip": zipped(
            {f"study/{name}": text for name, text in CLEAN.items()}
            | {"__MACOSX/study/._customers.csv": b"\0\5\26\7", "study/.DS_Store": b"\0\0"}
        )
    },
    "xlsx": {"all.xlsx": workbook(SHEETS)},
    "xlsx, all text": {"all.xlsx": workbook({n[:-4]: rows_of(t) for n, t in CLEAN.items()})},
    "xlsx, sheets not named": {
        "all.xlsx": workbook(
            {f"Sheet{i}": [["Title"], [], *r] for i, r in enumerate(SHEETS.values())}
        )
    },
    "a workbook each": {
        f"{name}.xlsx": workbook({"Sheet1": rows}) for name, rows in SHEETS.items()
    },
    "workbook in a zip": {"all.zip": zipped({"all.xlsx": workbook(SHEETS)})},
    "xls": {"all.xls": Path(__file__).with_name("files").joinpath("clean.xls").read_bytes()},
}


@pytest.mark.parametrize("form", FORMS)
def test_reads_the_same_as_the_clean_files(form):
    assert instance_of(FORMS[form]) == EXPECTED


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "São Paulo – Münchën"),
        ("cp1251", "Москва и Новосибирск"),
        ("cp1250", "Łódź Gdańsk Wrocław"),
        ("cp932", "東京のお客さま センター"),
    ],
)
def test_a_code_page_is_guessed_once_for_all_files_and_the_guess_is_shown(encoding, name):
    files = each_file(lambda text: text.replace("Zürich", name).replace("ö", "o").encode(encoding))
    assert instance_of(files).customers.ids[0] == name
    assert encoding in warnings_in(files)


def test_a_code_page_can_be_given():
    files = each_file(lambda text: text.replace("Zürich", "Plzeň").encode("cp1250"))
    assert instance_of(files, encoding="cp1250").customers.ids[0] == "Plzeň"
    assert warnings_in(files, encoding="cp1250") == ""


@pytest.mark.parametrize("name", ["060750479.10", "1e3", "null", "TRUE", "-", "#4", "5' 2"])
def test_identifiers_survive_as_typed(name):
    files = each_file(lambda text: text.replace("00501", name))
    assert instance_of(files).customers.ids == ("Zürich", name, "NA")


def test_a_folder_may_hold_other_things(tmp_path):
    others = {"README.txt": "About", "map.png": b"\x89PNG", "~$book.xlsx": b"\0"}
    saved(tmp_path / "study" / "inner", CLEAN | others)
    instance = locinv.read(tmp_path / "study")
    assert (instance, instance.name) == (EXPECTED, "study")


def test_a_table_with_its_proper_name_wins_and_the_other_is_mentioned():
    files = CLEAN | {"customers old.csv": CLEAN["customers.csv"].replace("870", "1")}
    assert instance_of(files) == EXPECTED
    assert "customers old.csv: It is left out" in warnings_in(files)


def test_the_user_can_correct_every_match():
    files = {f"{i}.csv": text for i, text in enumerate(CLEAN.values())}
    files["0.csv"] = "lat,lon,demand,sd\n" + CLEAN["customers.csv"].replace(
        "demand,demand_std", "A,B"
    )
    assert reading_of(files).instance is None
    corrected = instance_of(
        files,
        tables={"0.csv": "customers"},
        header_rows={"0.csv": 2},
        columns={"customers.demand": "a", "0.csv.demand_std": "B"},
    )
    assert corrected == EXPECTED
