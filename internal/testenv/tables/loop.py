"""Makes one table of the labels that a pattern matches, as a scientist would with pdr and pandas.

    loop.py PATTERN write OUTPUT.parquet
    loop.py PATTERN compare FROM TO RESULT...   (FROM and TO bound the column UTC, and may be empty)
"""
import glob
import sys
import warnings
from xml.etree import ElementTree

import numpy
import pandas
import pdr

METRES = {"m": 1.0, "km": 1000.0}


def read(path, units):
    root = ElementTree.parse(path).getroot()
    data = pdr.read(path)
    frame = next(data[key] for key in data.keys() if isinstance(data[key], pandas.DataFrame))
    fields = [each for each in root.iter() if "}Field_" in each.tag and each.find("{*}data_type") is not None]
    frame.columns = [each.findtext("{*}name") for each in fields]
    for field, name in zip(fields, frame.columns):
        kind, unit = field.findtext("{*}data_type"), field.findtext("{*}unit")
        for constant in field.findall("{*}Special_Constants/*"):
            frame[name] = frame[name].mask(frame[name] == float(constant.text))
        if field.find("{*}scaling_factor") is not None:  # pdr gives stored values
            frame[name] = frame[name] * float(field.findtext("{*}scaling_factor")) + float(field.findtext("{*}value_offset"))
        if units.setdefault(name, unit) != unit:
            frame[name] = frame[name] * METRES[unit] / METRES[units[name]]
        if kind.startswith("ASCII_Date"):
            frame[name] = pandas.to_datetime(frame[name], format="ISO8601", utc=True)
        elif kind == "ASCII_String":
            frame[name] = frame[name].str.strip()
    frame.insert(0, "lidvid", root.findtext(".//{*}logical_identifier") + "::" + root.findtext(".//{*}version_id"))
    return frame


def loop(pattern, first="", last=""):
    labels = []
    for path in glob.glob(pattern):
        root = ElementTree.parse(path).getroot()
        start, stop = (pandas.Timestamp(root.findtext(".//{*}%s_date_time" % end)) for end in ("start", "stop"))
        if not first or stop >= pandas.Timestamp(first) and start <= pandas.Timestamp(last):
            labels.append((start, path))
    units = {}
    table = pandas.concat([read(path, units) for _, path in sorted(labels)], ignore_index=True)
    if first:
        table = table[table["UTC"].between(pandas.Timestamp(first), pandas.Timestamp(last))].reset_index(drop=True)
    return table, {name: unit for name, unit in units.items() if unit}


def load(path, units):
    from astropy.table import Table

    if path.endswith(".csv"):
        return pandas.read_csv(path, float_precision="round_trip")
    if path.endswith(".parquet"):
        frame = pandas.read_parquet(path)
        assert frame.attrs["units"] == units, (frame.attrs["units"], units)
        return frame
    table = Table.read(path, format="votable", use_names_over_ids=True)
    assert {name for name in table.colnames if table[name].unit} == set(units)
    return table.to_pandas()


def compare(want, got):
    assert len(want) > 0 and list(got.columns) == list(want.columns) and len(got) == len(want), (got, want)
    for name in want.columns:
        if name == "UTC":
            assert (pandas.to_datetime(got[name], format="ISO8601", utc=True).fillna(pandas.Timestamp(0, tz="UTC"))
                    == want[name].fillna(pandas.Timestamp(0, tz="UTC"))).all()
        elif want[name].dtype == object:
            assert list(got[name].fillna("")) == list(want[name].fillna("")), name
        else:
            # pdssite converts units in decimal, which may move the last bit.
            precision = want[name].dtype if want[name].dtype == numpy.float32 else float
            numbers = got[name].to_numpy(precision, na_value=numpy.nan)
            numpy.testing.assert_allclose(numbers, want[name].to_numpy(precision), 1e-15, err_msg=name)


warnings.simplefilter("ignore")
if sys.argv[2] == "write":
    loop(sys.argv[1])[0].to_parquet(sys.argv[3])
else:
    want, units = loop(sys.argv[1], sys.argv[3], sys.argv[4])
    for result in sys.argv[5:]:
        compare(want, load(result, units))
    print(want.size, "values, of which", want.isna().sum().sum(), "are null, agree in", len(sys.argv[5:]), "formats")
