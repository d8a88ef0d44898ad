"""Tables as pandas, R and spreadsheets write them. pandas writes its own here."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

from itpbench import InputError, Instance, load
from tests.files.samples import workbook, write

PLANTS, CITIES = ["Oslo", "Bergen", "Molde"], ["Turku", "Espoo", "Oulu"]
COST = [[18, 20, 30], [26, 41, 14], [29, 17, 21]]
LOWS, HIGHS = ([60, 40, 30], [30, 25, 20]), ([120, 90, 70], [60, 70, 50])
WIDE = Instance(*(list(zip(*ends, strict=True)) for ends in zip(LOWS, HIGHS, strict=True)), COST)
FIXED = Instance(*HIGHS, COST)


def frame(supply=HIGHS[0], demand=HIGHS[1]):
    rows = [[*costs, own] for costs, own in zip(COST, supply, strict=True)] + [[*demand, np.nan]]
    return pd.DataFrame(rows, index=[*PLANTS, "Demand"], columns=[*CITIES, "Supply"])


def with_intervals():
    return frame(*(pd.IntervalIndex.from_arrays(*ends) for ends in zip(LOWS, HIGHS, strict=True)))


def with_ends():
    return pd.concat({"min": frame(*LOWS), "max": frame()}, axis=1)


def regions(names=None):
    levels = [["South", "West", "West", ""], [*PLANTS, "Demand"]]
    return frame().set_axis(pd.MultiIndex.from_arrays(levels, names=names))


def grouped(names=None):
    levels = [["Coast", "Coast", "North", "Supply"], [*CITIES, ""]]
    return frame().set_axis(pd.MultiIndex.from_arrays(levels, names=names), axis=1)


def routes():
    rows = [
        (plant, city, COST[i][j], HIGHS[0][i], HIGHS[1][j])
        for i, plant in enumerate(PLANTS)
        for j, city in enumerate(CITIES)
    ]
    return pd.DataFrame(rows, columns=["origin", "destination", "unit_cost", "supply", "demand"])


FRAMES = {
    "labels as the index": (frame, FIXED),
    "named axes": (lambda: frame().rename_axis(index="plant", columns="city"), FIXED),
    "default index": (lambda: frame().rename_axis("Plant").reset_index(), FIXED),
    "index reset twice": (lambda: frame().reset_index().reset_index(), FIXED),
    "index after concat": (lambda: frame().reset_index().set_axis([0, 1, 2, 0]), FIXED),
    "index after a filter": (lambda: frame().reset_index().set_axis([7, 2, 11, 12]), FIXED),
    "read and written again": (lambda: frame().reset_index(names="Unnamed: 0"), FIXED),
    "no labels": (lambda: pd.DataFrame(frame().to_numpy()), FIXED),
    "no row labels": (lambda: frame().reset_index(drop=True), FIXED),
    "no column labels": (lambda: frame().set_axis(range(4), axis=1), FIXED),
    "transposed": (lambda: frame().T.reset_index(), FIXED),
    "intervals": (with_intervals, WIDE),
    "two label columns": (regions, FIXED),
    "two named label columns": (lambda: regions(["region", "plant"]), FIXED),
    "two header rows": (grouped, FIXED),
    "two named header rows": (lambda: grouped(["area", "city"]).rename_axis("mill"), FIXED),
    "ends above the labels": (with_ends, WIDE),
    "ends below the labels": (lambda: with_ends().swaplevel(axis=1).iloc[:, ORDER], WIDE),
    "ends as a label column": (lambda: pd.concat({"min": frame(*LOWS), "max": frame()}), WIDE),
    "routes": (routes, FIXED),
    "routes as the index": (lambda: routes().set_index(["origin", "destination"]), FIXED),
}
ORDER = [0, 4, 1, 5, 2, 6, 3, 7]
WRITERS = {
    "a.csv": lambda data, path: data.to_csv(path),
    "b.csv": lambda data, path: data.to_csv(path, sep=";", decimal=",", na_rep="NA"),
    "c.xlsx": lambda data, path: data.to_excel(path),
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("form", FRAMES)
def test_what_pandas_writes(tmp_path, form, name):
    make, instance = FRAMES[form]
    WRITERS[name](make(), tmp_path / name)
    found = load(tmp_path / name)
    assert found.content_hash == instance.content_hash
    if "no " not in form:
        assert (list(found.sources), list(found.destinations)) == (PLANTS, CITIES)


@pytest.mark.parametrize("form", ["labels as the index", "default index", "no labels", "routes"])
def test_what_pandas_prints(tmp_path, form):
    make, instance = FRAMES[form]
    assert load(write(tmp_path, make().to_string())).content_hash == instance.content_hash


@pytest.mark.parametrize(
    ("options", "flag"), [({"index": False}, "header"), ({"header": False}, "labels")]
)
def test_an_array_with_one_kind_of_numbering_needs_an_option(tmp_path, options, flag):
    pd.DataFrame(frame().to_numpy()).to_csv(tmp_path / "a.csv", **options)
    with pytest.raises(InputError, match=f"row 1, column 1: .*--{flag}"):
        load(tmp_path / "a.csv")
    settled, other = {"header": (True, False), "labels": (1, 0)}[flag]
    assert load(tmp_path / "a.csv", **{flag: settled}).content_hash == FIXED.content_hash
    if flag == "labels":
        assert load(tmp_path / "a.csv", labels=other).cost.lo[:, 0].tolist() == [0, 1, 2]


@pytest.mark.parametrize("labelled", [True, False])
def test_three_sheets_from_pandas(tmp_path, labelled):
    plants, cities = (PLANTS, CITIES) if labelled else (range(3), range(3))
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame(COST, plants, cities).to_excel(book, sheet_name="unit costs")
        pd.Series(HIGHS[0], plants).iloc[::-1].to_excel(book, sheet_name="supply")
        pd.Series(HIGHS[1], cities, name="demand").to_excel(book, sheet_name="Sheet3")
    assert load(tmp_path / "a.xlsx").content_hash == FIXED.content_hash


BODY = ["18 20 30 120", "26 41 14 90", "29 17 21 70", "60 70 50 NA"]
NAMES, NUMBERS = [f'"{name}"' for name in (*PLANTS, "Demand")], ['"1"', '"2"', '"3"', '"4"']
HEADER = '"Turku" "Espoo" "Oulu" "Supply"'
R_TABLES = {
    "row names": (HEADER, NAMES),
    "default row names": (f'"Plant" {HEADER}', map(" ".join, zip(NUMBERS, NAMES, strict=True))),
    "no row labels": (HEADER, NUMBERS),
    "a matrix": ('"V1" "V2" "V3" "V4"', NUMBERS),
    "checked names": ('"X1" "X2" "X3" "Supply"', NAMES),
}
R_TABLES = {form: (header, list(rows)) for form, (header, rows) in R_TABLES.items()}


@pytest.mark.parametrize("quotes", ['"', ""])
@pytest.mark.parametrize(
    ("separator", "corner"), [(",", '"" '), (";", '"" '), (" ", ""), ("\t", ""), (",", "")]
)
@pytest.mark.parametrize("form", R_TABLES)
def test_what_r_writes(tmp_path, form, separator, corner, quotes):
    """As write.csv, write.csv2 and write.table do; the last has no cell above the row names."""
    header, labels = R_TABLES[form]
    lines = [corner + header, *map(" ".join, zip(labels, BODY, strict=True))]
    found = load(write(tmp_path, "\n".join(lines).replace(" ", separator).replace('"', quotes)))
    assert found.content_hash == FIXED.content_hash
    assert found.destinations[-1] in ("Oulu", "V3", "X3")


@pytest.mark.parametrize(
    "text",
    [
        "        A  B  C Supply\nP1     18 20 30    120\nP2     26 41 14     90\n"
        "P3     29 17 21     70\nDemand 60 70 50     NA\n",
        "     [,1] [,2] [,3] [,4]\n[1,]   18   20   30  120\n[2,]   26   41   14   90\n"
        "[3,]   29   17   21   70\n[4,]   60   70   50   NA\n",
    ],
)
def test_what_r_prints(tmp_path, text):
    assert load(write(tmp_path, text)).content_hash == FIXED.content_hash


@pytest.mark.parametrize("separator", [" ", "\t"])
def test_routes_from_r(tmp_path, separator):
    lines = ['"from" "to" "cost" "supply" "demand"']
    lines += ['"{}" "{}" "{}" {} {} {}'.format(k, *row) for k, row in enumerate(routes().values, 1)]
    found = load(write(tmp_path, "\n".join(lines).replace(" ", separator)))
    assert found.content_hash == FIXED.content_hash


def formatted(folder, formats):
    rows = [["", "A", "B", "Supply", "Tolerance"], ["P", 3, 4, 120, 0.07], ["Demand", 5, 6]]
    book = openpyxl.load_workbook(path := workbook(folder, Data=rows))
    for cell, shown in formats.items():
        book.active[cell].number_format = shown
    book.save(path)
    return path


def test_a_format_gives_a_number_its_percent_sign_and_its_unit(tmp_path):
    euros = {"B2": "#,##0.00\\ [$€-407]", "C2": '_-* #,##0\\ "€"_-;\\-0', "D2": '0 "t"', "E2": "0%"}
    assert load(formatted(tmp_path, euros)).supply.to_lists() == [[111.6, 128.4]]
    with pytest.raises(InputError, match=r"\(C2\): the unit is \$, but € in .*\(B2\)"):
        load(formatted(tmp_path, euros | {"C2": '"$"#,##0'}))
    with pytest.raises(InputError, match=r"\(E2\): '0.07' may be a share.*--tolerance fraction"):
        load(formatted(tmp_path, {}))
    found = load(formatted(tmp_path, {}), tolerance="fraction")
    assert found.supply.to_lists() == [[111.6, 128.4]]
