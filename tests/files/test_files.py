"""`read_table`: one table saved in many ways, files that must be refused, and five real files."""

import bz2
import gzip
import io
import lzma
import os
import re
import tarfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from saving import read, said, saved, zipped

import markov_test as mt
from markov_test.data.prepare import prepare
from markov_test.unpack import decoding as file_bytes
from markov_test.unpack import grid as file_grid

rng = np.random.default_rng(0)
TABLE = pd.DataFrame(
    {
        "date": pd.date_range("2019-12-20", periods=40),
        "débit": np.where(np.arange(40) == 7, np.nan, rng.normal(0, 1500, 40).round(2)),
        "count": rng.integers(500, 3000, 40),
        "sky": rng.choice(["sun", "light rain", "fog"], 40),
    }
)


def csv(table=TABLE, **options):
    return table.to_csv(**{"index": False, "lineterminator": "\n"} | options)


def tarred(mode, **members):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode=mode) as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return file.getvalue()


def grouped(thousands, decimal):
    marks = str.maketrans({",": thousands, ".": decimal})
    written = TABLE[["débit", "count"]].map(lambda x: f"{x:,}".translate(marks), na_action="ignore")
    return TABLE.assign(**written)


SPELLINGS = {
    "plain": csv(),
    **{name: csv().encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")},
    "combining accents": csv().replace("é", "e\u0301"),
    **{f"separator {mark!r}": csv(sep=mark) for mark in ";\t|"},
    "spaces": csv(sep=" ", na_rep="NA").replace(" ", "  ").replace("light  rain", "light rain"),
    "space after comma": csv().replace(",", ", "),
    "declared separator": "sep=;\n" + csv(sep=";"),
    "all quoted": csv(quoting=1),
    **{f"decimal comma {mark!r}": csv(sep=mark, decimal=",") for mark in ";\t,"},
    "thousands comma": csv(grouped(",", ".")),
    **{f"thousands {mark!r}": csv(grouped(mark, ","), sep=";") for mark in ". \u00a0\u202f'"},
    **{
        f"date {spelling}": csv(date_format=spelling)
        for spelling in ("%d/%m/%Y", "%m/%d/%y", "%d.%m.%y", "%Y/%m/%d", "%d-%b-%Y", "%B %d, %Y", "%Y%m%d")
    },
    "serial dates": csv(TABLE.assign(date=(TABLE["date"] - pd.Timestamp("1899-12-30")).dt.days)),
    "upper case": csv(na_rep="nan").upper(),
    "mixed case": csv().replace("sun", "Sun", 3),
    **{f"line end {end!r}": csv(lineterminator=end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", ",\n")},
    "no last line end": csv().rstrip(),
    "title": "Flow at the weir, 2019 to 2020\nExported on,2021-03-04\n\n" + csv(),
    "padded title": "Flow at the weir,,,\n,,,\n" + csv(),
    "title, no header": "Flow at the weir\n" + csv(header=False),
    "comments": "# a gauge, daily\n" + csv().replace("\n2020-01-03", "\n# new sensor\n2020-01-03"),
    "units": csv().replace("\n", "\n,m3/s,-,\n", 1),
    "notes below": csv() + "\nSource: the gauge, checked\n",
    "totals": csv() + "Total,12.5,70000,\n",
    "no header": csv(header=False),
    "blank rows": csv().replace("\n2020-01-03", "\n\n,,,\n  \n2020-01-03") + "\n\n",
    "trailing separator in rows only": csv().replace("\n", ",\n").replace(",\n", "\n", 1),
    "pandas index": csv(index=True),
    "pandas index saved twice": csv(index=True, index_label="Unnamed: 0"),
    "dates as index": csv(TABLE.set_index("date").rename_axis(None), index=True),
    "R row numbers": csv(TABLE.set_axis(range(1, 41)), index=True, index_label=False),
    "newest first": csv(TABLE[::-1]),
    **{f"missing {code}": csv(na_rep=code) for code in (".", "NA", "ND", "***", "N/A", "#N/A", "null", "-")},
    "gzip": gzip.compress(csv().encode()),
    "bzip2": bz2.compress(csv().encode()),
    "bzip2 -1": bz2.compress(csv().encode(), 1),
    "zstd": pa.compress(csv().encode(), "zstd", asbytes=True),
    **{f"tar {mode}": tarred(mode, table=csv().encode()) for mode in ("w", "w:gz", "w:bz2", "w:xz")},
    "tar from macOS": tarred("w:gz", **{"a/._table": b"\0\5", "a/table": csv().encode()}),
    "zip with notes": zipped(**{"README.txt": "notes", "table.csv.gz": gzip.compress(csv().encode())}),
    "code fence": f"```csv\n{csv()}```\n",
    "colours": csv().replace("sun", "\x1b[31msun\x1b[0m", 2),
    "feather": saved(TABLE.to_feather),
    "xz": lzma.compress(csv().encode()),
    "zip": zipped(table=csv()),
    "excel": saved(TABLE.to_excel, index=False),
    "excel, moved, with index": saved(TABLE.to_excel, startrow=3, startcol=2),
    "excel, typed as text": saved(grouped(".", ",").astype({"date": str}).to_excel, index=False),
    "parquet": saved(TABLE.to_parquet),
    "parquet, dates as index": saved(TABLE.set_index("date").to_parquet),
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_test_the_same_numbers(name):
    found, expected = prepare(read(SPELLINGS[name])), prepare(TABLE)
    np.testing.assert_array_equal(found.values, expected.values)
    np.testing.assert_array_equal(found.segment, expected.segment)
    assert (found.kinds, found.left_out) == (expected.kinds, expected.left_out)


@pytest.mark.parametrize("width", [1, 3])
@pytest.mark.parametrize(
    "write",
    [
        np.savetxt,
        lambda file, x: np.savetxt(file, x, delimiter=",", header=",".join("abc"[: x.shape[1]])),
        lambda file, x: np.savetxt(file, x, header=" ".join("abc"[: x.shape[1]]), fmt="%28.17g"),
        lambda file, x: pd.DataFrame(x).to_csv(file),
        lambda file, x: pd.DataFrame(x).to_csv(file, index=False),
        lambda file, x: pd.DataFrame(x).to_csv(file, index=False, header=False, sep=";", decimal=","),
    ],
)
def test_arrays_come_back_to_the_last_bit(write, width):
    values = np.random.default_rng(1).normal(size=(60, width))
    np.testing.assert_array_equal(read(saved(lambda file: write(file, values))), values)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "text, expected",
    [
        ("x\n1,5\n2\n3,25\n", {"x": [1.5, 2, 3.25]}),
        ("x\n2,201,765\n987\n1,200\n", {"x": [2201765, 987, 1200]}),
        ("date,1,2\n2020-01-01,0.5,3\n2020-01-02,0.7,4\n", {"1": [0.5, 0.7], "2": [3, 4]}),
        ("time x\n2020-01-01 10:00 1.5\n2020-01-01 11:00 2.5\n", {"x": [1.5, 2.5]}),
        ("a\t\tb\n1.5\t2\n1.25\t\t3\n7\t\t\t4\n", {"a": [1.5, 1.25, 7], "b": [2, 3, 4]}),
        ("a,b\n$1.50,45%\n($2.00),5%\n", {"a": [1.5, -2], "b": [45, 5]}),
        ("Station,123\nsky,y\n" + "sun,1\nfog,2\n" * 3, {"y": [1, 2] * 3}),
        ("The index of each month\n1950 1 0.5\n1950 2 1.5\n", {"x2": [0.5, 1.5]}),
        ("Price,Close,High\nTicker,AB,AB\nDate,,\n" + "2020-01-13,1.5,2\n" * 4, {"Close": [1.5] * 4}),
        (
            "Date;Time;CO\n13/03/2004;18.00.00;2,6\n13/03/2004;19.00.00;2\n",
            {"Time": ["18.00.00", "19.00.00"]},
        ),
        ("note\nF#\n# a comment\nG\nC#\nF#\n", {"note": ["F#", "G", "C#", "F#"]}),
        ("note,x\nF#,1\nA## b,2\nC# minor,3\n", {"x": [1, 2, 3]}),
        ("id,x\nset 10,1\nset 11,2\nset 12,3\n", {"id": ["set 10", "set 11", "set 12"]}),
        ("0-4,5-9,10+\n1,2,3\n4,5,6\n", {"0-4": [1, 4], "10+": [3, 6]}),
        ("2001,2002,2003\n2004,2001,1999\n2000,2003,2001\n", {"x0": [2001, 2004, 2000]}),
        ('"","x"\n"1","sun"\n"2","fog"\n"3","sun"\n', {"x": ["sun", "fog", "sun"]}),
        (",t1,t2\n0,a,b\n1,b,b\n2,a,a\n", {"t1": ["a", "b", "a"]}),
        ("rain\nnone\nlight\nnone\n", {"rain": ["none", "light", "none"]}),
        ("move\n+\n-\n-\n+\n", {"move": ["+", "-", "-", "+"]}),
        ("allele\nA\na\nA\na\n", {"allele": ["A", "a", "A", "a"]}),
        ("state,x\nCA,1\nND,2\nNY,3\nTX,4\n", {"state": ["CA", "ND", "NY", "TX"]}),
        ("on,x\nTRUE,1\nfalse,2\n", {"on": [True, False]}),
        ("t,x\n1700000000000000001,1\n1700000000000000002,2\n", {"t": [17 * 10**17 + 1, 17 * 10**17 + 2]}),
        ("Температура воздуха;Скорость ветра\n1;2\n3;4\n".encode("cp1251"), {"Скорость ветра": [2, 4]}),
    ],
)
def test_small_files(text, expected):
    assert read(text)[list(expected)].to_dict("list") == expected


@pytest.mark.parametrize(
    "written, meant",
    [
        ("2020Q3", "2020-07-01"),
        ("Q4 2020", "2020-10-01"),
        ("2020M02", "2020-02-01"),
        ("2020-02", "2020-02-01"),
        ("Feb-75", "1975-02-01"),
        ("2020-W02", "2020-01-06"),
        ("2020年2月3日", "2020-02-03"),
        ("3rd March 2020", "2020-03-03"),
        ("31/01/2020 24:00", "2020-02-01"),
        ("31/01/2020 18.30.00", "2020-01-31 18:30"),
        ("1/31/2020 6:30 PM", "2020-01-31 18:30"),
        ("20200131T183000", "2020-01-31 18:30"),
        ("2020-01-31 18:30:00 UTC", "2020-01-31 18:30Z"),
    ],
)
def test_dates(written, meant):
    assert read(f"when,x\n{written},1\n{written},2\n")["when"].tolist() == [pd.Timestamp(meant)] * 2


@pytest.mark.parametrize(
    "zone, start, spelling",
    [
        ("Europe/Paris", "2021-03-27", None),
        ("Europe/Paris", "2021-10-30", "%d.%m.%Y %H:%M %Z"),
        ("Europe/London", "2021-10-30", "%Y-%m-%dT%H:%M:%S%z"),
        ("America/New_York", "2021-03-13", "%m/%d/%Y %I:%M %p %Z"),
        ("America/St_Johns", "2021-11-06", "%d %b %Y %H:%M GMT%z"),
        ("Australia/Lord_Howe", "2021-04-03", None),
    ],
)
def test_a_change_of_offset_keeps_the_instant_and_the_local_clock(zone, start, spelling):
    hours = pd.date_range(start, periods=60, freq="h", tz=zone)
    times = read(csv(pd.DataFrame({"time": hours, "x": 1.5}), date_format=spelling))["time"]
    assert (times == hours).all() and (times.dt.tz_localize(None) == hours.tz_localize(None)).all()


def test_offsets_that_fit_no_zone_are_kept_row_by_row():
    written = ["2021-05-01T10:00:00+02:00", "2021-05-01T04:00:00-05:00", "2021-05-01T19:00:00+09:00"]
    times = read(csv(pd.DataFrame({"time": written, "x": 1.5})))["time"]
    assert [time.isoformat() for time in times] == written


@pytest.mark.parametrize("spelling", ["{0}", "{0}T00:00:00", "{0.day}/{0.month}/{0.year}", "{0:%d %b %Y}"])
def test_dates_before_1677(spelling):
    days = np.datetime64("1399-12-20") + 3001 * np.arange(120)
    text = "day,x\n" + "".join(spelling.format(day) + ",1.5\n" for day in days.tolist())
    np.testing.assert_array_equal(read(text)["day"], days)
    table = pa.table({"day": days, "x": np.ones(120)})
    np.testing.assert_array_equal(read(saved(lambda file: pq.write_table(table, file)))["day"], days)


@pytest.mark.parametrize("write", ["to_csv", "to_parquet", "to_feather"])
def test_durations(write):
    since = pd.to_timedelta(7 * np.arange(30), unit="h")
    table = pd.DataFrame({"since": pd.array(since, pd.ArrowDtype(pa.duration("s"))), "x": 1.5})
    found = read(saved(getattr(table, write)))["since"]
    assert isinstance(found.dtype, np.dtype) and (found == since).all()


@pytest.mark.parametrize(
    "months, spelling",
    [
        ("Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez", "Montag, 5. {} 2020"),
        ("Jan Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez", "{} 20"),
        ("janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.", "05-{}-20"),
        ("ENE FEB MAR ABR MAY JUN JUL AGO SEP OCT NOV DIC", "5 de {} de 2020"),
        ("gen feb mar apr mag giu lug ago set ott nov dic", "{}-20"),
        ("jan fev mar abr mai jun jul ago set out nov dez", "5/{}/2020 00:00"),
        (
            "januari februari maart april mei juni juli augustus september oktober november december",
            "{} 2020",
        ),
        ("sty lut mar kwi maj cze lip sie wrz paź lis gru", "5 {} 2020 r."),
        ("января февраля марта апреля мая июня июля августа сентября октября ноября декабря", "5 {} 2020 г."),
    ],
)
@pytest.mark.parametrize("header", ["when;x\n", ""])
def test_month_names(months, spelling, header):
    numbers = [10, 11, 12, *range(1, 10)]
    text = header + "".join(spelling.format(months.split()[number - 1]) + ";1,5\n" for number in numbers)
    expected = [pd.Timestamp(2020, number, 5 if "5" in spelling else 1) for number in numbers]
    assert read(text).iloc[:, 0].tolist() == expected


@pytest.mark.parametrize("header", ["rain\n", ""])
@pytest.mark.parametrize("first", range(3))
@pytest.mark.parametrize("bands", [("0", "1-5", "6+"), ("0", "1 to 5", "6 or more"), ("0", "trace", "12")])
def test_bands_are_categories_when_the_advice_is_followed(header, first, bands):
    states = [bands[first], *np.random.default_rng(2).choice(bands, 120, p=[0.7, 0.2, 0.1])]
    text = header + "\n".join(states)
    with pytest.raises(mt.DataError, match="labels=") as refusal:
        read(text)
    table = read(text, labels=re.search(r"labels='(\w+)'", str(refusal.value))[1])
    assert table.iloc[:, 0].tolist() == states
    assert len(np.unique(prepare(table).values)) == 3


def test_labels_that_are_all_numbers_are_marked_as_categories():
    assert said(read("state\n7\n31\n7\n", labels="state")) == {"kinds": {"state": "categorical"}}
    assert not read(csv()).attrs


PRICES = pd.DataFrame(
    rng.normal(100, 5, (30, 4)).round(2),
    pd.date_range("2022-01-03", periods=30, name="Date"),
    pd.MultiIndex.from_product([["Close", "Volume"], ["AAA", "BBB"]], names=["Price", "Ticker"]),
)


@pytest.mark.parametrize("write", ["to_csv", "to_excel"])
@pytest.mark.parametrize(
    "table",
    [
        PRICES,
        PRICES.swaplevel(axis=1).sort_index(axis=1),
        PRICES.rename_axis("day").rename_axis([None] * 2, axis=1),
    ],
)
def test_two_rows_of_names_are_joined(table, write):
    found = read(saved(getattr(table, write))).set_index(table.index.name)
    assert list(found) == [" ".join(name) for name in table] and (found.index == table.index).all()
    np.testing.assert_array_equal(found, table)


YEARS = pd.DataFrame(rng.normal(size=(25, 12)).round(3), columns=[str(year) for year in range(1990, 2002)])
LANDS = pd.DataFrame({"Country Name": [f"Land {n}, The" for n in range(25)], "Indicator Name": "GDP (%)"})


@pytest.mark.parametrize(
    "table",
    [
        YEARS,
        LANDS.join(YEARS),
        LANDS.join(YEARS.iloc[:, ::-5]),
        LANDS.join(YEARS.set_axis([str(step) for step in range(1, 13)], axis=1)),
        LANDS.join(YEARS.map(lambda x: "high" if x > 0 else "low")),
    ],
)
def test_times_as_names(table):
    assert read(csv(table)).to_dict("list") == table.to_dict("list")


def test_a_file_as_the_world_bank_saves_it():
    table = LANDS.join(YEARS.mask(YEARS > 1).assign(**{"1990": np.nan, "2001": np.nan}))
    table.iloc[[0, -1], 2:] = np.nan
    text = '\ufeff"Data Source","Indicators",\r\n\r\n"Last Updated Date","2024-06-28",\r\n\r\n'
    text += csv(table, quoting=1, lineterminator=",\r\n")
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        table.to_excel(writer, sheet_name="Data", startrow=3, index=False)
        writer.sheets["Data"]["A1"], writer.sheets["Data"]["B1"] = "Data Source", "Indicators"
        LANDS.to_excel(writer, sheet_name="Metadata - Countries")
    for content in (text, zipped(Metadata_Country="a,b", API_GDP=text), book.getvalue()):
        pd.testing.assert_frame_equal(read(content), table)


MONTHLY = "date,x\n01/01/2020,1\n01/02/2020,2\n01/03/2020,3\n"
SHORT_YEARS = "date,x\n20/01/30,1\n20/01/31,2\n20/02/01,3\n"


@pytest.mark.parametrize(
    "text, message, option, expected",
    [
        (MONTHLY, "the day first, pass date_order='dmy'", {"date_order": "dmy"}, pd.Timestamp("2020-03-01")),
        (MONTHLY, "date_order='mdy'", {"date_order": "mdy"}, pd.Timestamp("2020-01-03")),
        (SHORT_YEARS, "year first", {"date_order": "ymd"}, pd.Timestamp("2020-02-01")),
        ("a;b\n987;1\n1.234;2\n", "'1.234' (row 3) is ambiguous", {"decimal": ","}, 1234),
        ("a;b\n987;1\n1.234;2\n", "decimal='.'", {"decimal": "."}, 1.234),
        ("a,b\n1.5,1\nerr,2\n2.5,3\n", "row 3 has 'err'", {"missing": "ERR"}, 2.5),
        ("a,b\nerr,1\n1.5,2\n2.5,3\n", "row 2 has 'err'", {"missing": ["err"]}, 2.5),
        ("a\nabout 1.2\n1.5\n2.5\n", "row 2 has 'about 1.2'", {"missing": "about 1.2"}, 2.5),
        ("sky,b\nsun,err\n" + "sun,2.5\n" * 4, "row 2 has 'err'", {"missing": "err"}, "sun"),
        ("a,b\n1,1\n2,2\n3+,3\n", "labels='a'", {"labels": "a"}, "3+"),
    ],
)
def test_doubt_is_an_error_that_an_option_settles(text, message, option, expected):
    with pytest.raises(mt.DataError, match=re.escape(message)):
        read(text)
    assert read(text, **option).iloc[-1, 0] == expected


@pytest.mark.parametrize(
    "content, message",
    [
        ("", "empty"),
        (" \n\n", "empty"),
        (",,\n,,\n", "no data"),
        ("a,b\n", "no rows"),
        ('{"a": [1, 2]}', "not a table"),
        ("<!DOCTYPE html>\n<p>Not found", "not a table"),
        (np.random.default_rng(0).bytes(3000), "not a table"),
        ("a,b\n1,2\n3,4,5\n6,7\n8,9\n", "Row 3 has 3 cells"),
        ("a b c\n1 2 3\n4 6\n7 8 9\n1 2 3\n", "Row 3 has 2 cells"),
        ('a,b\n1,2\n3,4\n5,"6\n7,8\n', "row 4 is never closed"),
        ("a;b\n1.5;1\n2,5;2\n", "mixes decimal marks"),
        ("d,x\n13/01/2020,1\n01/14/2020,2\n15/01/2020,3\n", "'01/14/2020' (row 3)"),
        ("d,x\n2020-02-28,1\n2020-02-30,2\n", "'2020-02-30' (row 3)"),
        ("d,x\n2020-02-27,1\nsoon,2\n2020-02-29,3\n", "row 3 has 'soon'"),
        ("a,b\n1,2\n3,4\na,b\n5,6\n7,8\n", "row 4 has 'a'"),
        (SPELLINGS["gzip"][:-20], "damaged"),
        (SPELLINGS["excel"][:-200], "damaged"),
        (SPELLINGS["parquet"][:-20], "damaged"),
        (zipped(one="1", two="2"), "holds 2 files"),
        (tarred("w:gz", one=b"1", two=b"2"), "holds 2 files"),
        (SPELLINGS["tar w"][:700], "damaged"),
        (SPELLINGS["feather"][:-20], "damaged"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3" + bytes(200)), "R file"),
        (lzma.compress(b"RDX2\nX\n\0\0\0\2" + bytes(200)), "R file"),
        (gzip.compress(b"X\n\0\0\0\3" + bytes(200)), "R file"),
        (saved(TABLE.to_pickle), "a Python pickle"),
        (b"\x89HDF\r\n\x1a\n" + bytes(200), "HDF5"),
        (zipped(mimetype="a letter"), "as a workbook"),
    ],
    ids=lambda value: repr(value)[:24] if isinstance(value, str) else "bytes",
)
def test_bad_files_are_refused_with_the_cause(content, message):
    with pytest.raises(mt.DataError, match=re.escape(message)):
        read(content)


@pytest.mark.parametrize(
    "name, value",
    dict(decimal="x", date_order="day", separator=";;", header_row=-1, encoding="morse", sheet="a").items(),
)
def test_senseless_options_are_named(name, value):
    with pytest.raises(ValueError, match=name):
        read(csv(), **{name: value})


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_options_overrule_what_is_detected():
    assert read("1,5\n2,5\n", separator="none")["x0"].tolist() == [1.5, 2.5]
    assert read("a:b\n1:2\n", separator=":").to_dict("list") == {"a": [1], "b": [2]}
    assert read("note\n1990,1991\n3,4\n", header_row=2).to_dict("list") == {"1990": [3], "1991": [4]}
    assert read("start\nsun\nsun\n", header_row=0)["x0"].tolist() == ["start", "sun", "sun"]
    assert list(read("průtok\n1\n".encode("cp1250"), encoding="cp1250")) == ["průtok"]


@pytest.mark.parametrize(
    "content",
    ["a;b\n1,5;1\n-200,0;2\n-200;3\n", saved(pd.DataFrame({"a": [1.5, -200, -200]}).to_parquet)],
    ids=["text", "parquet"],
)
def test_a_numeric_code_for_missing(content):
    assert read(content, missing=-200)["a"].isna().tolist() == [False, True, True]


@pytest.mark.parametrize("text", ["x\n3\n1\n\n2\n5\n", "x,y\n3,1\n1,1\n,\n2,1\n5,2\n"])
def test_a_hole_in_a_series_without_time_is_not_closed_up(text):
    with pytest.warns(UserWarning, match="Row 4 is blank"):
        assert read(text)["x"].isna().tolist() == [False, False, True, False, False]


def test_a_workbook_of_two_tables_needs_a_sheet():
    file = io.BytesIO()
    with pd.ExcelWriter(file) as writer:
        TABLE.to_excel(writer, sheet_name="North", index=False)
        TABLE[:30].to_excel(writer, sheet_name="South", index=False)
    with pytest.raises(mt.DataError, match="'North' and 'South'.*sheet='North'.*sheet='South'"):
        read(file.getvalue())
    assert len(read(file.getvalue(), sheet="South")) == 30


def test_limits(monkeypatch):
    with pytest.raises(mt.DataError, match="6,000 columns"):
        read(",".join(["1.5"] * 6000))
    book = openpyxl.Workbook()
    book.active["A1"], book.active["CZZ900000"] = "x", "a stray cell"
    with pytest.raises(mt.DataError, match="cells, and the limit"):
        read(saved(book.save))
    monkeypatch.setattr(file_grid, "MAX_ROWS", 30)
    for name in ("plain", "excel", "parquet"):
        with pytest.raises(mt.DataError, match="rows, and the limit is 30"):
            read(SPELLINGS[name])
    monkeypatch.setattr(file_bytes, "MAX_BYTES", 1000)
    with pytest.raises(mt.DataError, match="1,000 bytes"):
        read(gzip.compress(b"1\n" * 1000))


def published(name):
    path = Path(os.environ.get("MARKOV_TEST_DATA", ""), "as-saved", name)
    if not path.is_file():
        pytest.skip(f"as-saved/{name} is not in the folder that MARKOV_TEST_DATA names")
    return mt.read_table(path)


def test_treasury_bills_from_fred():
    table = published("DTB3.csv")
    assert table.shape == (17188, 2) and table["DTB3"].isna().sum() == 725
    assert table.iloc[0].tolist() == [pd.Timestamp("1954-01-04"), 1.33]
    assert prepare(table).values.shape == (17188 - 725, 1)


def test_yields_from_the_federal_reserve():
    table = published("FRB_H15.csv").set_index("Time Period")
    assert table.shape == (5897, 11) and (table.dtypes == "float64").all()
    assert table.isna().all().sum() == 1 and table.loc["1962-01-02", "RIFLGFCY01_N.B"] == 3.22


def test_exchange_rates_from_the_european_central_bank():
    table = published("eurofxref-hist.csv")
    assert table.shape == (1101, 42) and table.isna().all().sum() == 9 and table["BGN"].nunique() == 1
    ready = prepare(table, columns=["USD"])
    assert ready.values[[0, -1], 0].tolist() == [1.2158, 1.1252] and not ready.segment.any()


def test_passengers_from_the_transportation_security_administration():
    table = published("tsa.csv")
    assert (table["Date"] == pd.date_range("2019-01-01", periods=2260)).all()
    assert table["Throughput"][0] == 2201765


def test_arctic_oscillation_from_noaa():
    ready = prepare(published("monthly.ao.index.b50.current.ascii"))
    assert ready.values.shape == (842, 1) and ready.values[0, 0] == -0.06031 and not ready.segment.any()
