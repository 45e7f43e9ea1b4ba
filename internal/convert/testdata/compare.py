"""Compares converted objects, listed on standard input, with other readers' values."""

import collections
import csv
import os
import sys
import warnings

import numpy
import pdr
from astropy.io import fits, votable
from pdr.pds4_tools import pds4_read

warnings.simplefilter("ignore")
products = sys.argv[1]
counts, faults = collections.Counter(), []


def same(got, want, tolerance=1e-6):
    got, want = (v.decode() if isinstance(v, bytes) else v for v in (got, want))
    got, want = (str(v).strip().lower() for v in (got, want))
    if got == want or {got, want} in ({"true", "1"}, {"false", "0"}):
        return True
    try:
        return int(got) == int(want)
    except ValueError:
        pass
    try:
        got, want = (complex(v.replace("i", "j")) for v in (got, want))
    except ValueError:
        return False
    return all(abs(a - b) <= tolerance * abs(b) for a, b in ((got.real, want.real), (got.imag, want.imag)))


def check(peer, where, agrees, count=1):
    counts[peer] += count
    if not agrees:
        faults.append(f"{peer}: {where}")


def read_array(stem):
    """Returns the NPY, and the FITS in the order of storage, both masked where they have no value."""
    plain, image = numpy.load(stem + ".npy"), fits.open(stem + ".fits")
    image.verify("exception")
    data, header = image[0].data, image[0].header
    for remark in header.get("COMMENT", []):
        data = numpy.flip(data, -int(remark.split()[1]))
    if plain.dtype.kind == "c":
        data = data[..., 0] + 1j * data[..., 1]
    if data.shape != plain.shape:  # bands were last
        data = numpy.moveaxis(data, 0, -1)
    return numpy.ma.masked_invalid(plain), numpy.ma.masked_invalid(data)


def read_table(stem, keys):
    """Returns the CSV's rows, and the VOTable's values for each of their columns."""
    with open(stem + ".csv", newline="", encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    table = votable.parse_single_table(stem + ".votable", verify="exception").array
    fields, columns = {}, []
    for key in keys:
        fields.setdefault(key.rpartition("/")[0], []).append(key)
    for name in table.dtype.names:
        columns.extend(table[name].reshape(len(table), -1).T)
    by_key = dict(zip((key for field in fields.values() for key in field), columns, strict=True))
    return rows, [by_key[key] for key in keys]


def without_fills(data):
    """Masks pdr's special constants, which it leaves unscaled, and what is outside the valid range."""
    meta, values = data.meta_data, numpy.ma.array(numpy.asarray(data), mask=numpy.ma.getmask(data))
    for name, constant in meta.get("Special_Constants", {}).items():
        if not name.startswith("valid_"):
            values = numpy.ma.masked_where(values == constant, values)
        elif values.dtype.kind in "iuf":
            limit = constant * meta.get("scaling_factor", 1) + meta.get("value_offset", 0)
            values = numpy.ma.masked_where(values < limit if name == "valid_minimum" else values > limit, values)
    return numpy.ma.masked_where(numpy.isnan(values), values) if values.dtype.kind == "f" else values


def agree(got, want):
    if got.shape != want.shape:
        return False
    if got.dtype.kind in "iu" and want.dtype.kind in "iu":
        return bool(numpy.ma.allequal(got, want))
    return bool(numpy.ma.allclose(numpy.ma.masked_invalid(got), want, rtol=1e-6, atol=0))


def check_expected(where, row, result, keys):
    _, _, _, record, field, bit, _, index, want, special = row
    if keys:
        column = keys.index(f"{field}/{bit or 0}/{index}")
        plain, masked = result[0][int(record) - 1][column], result[1][column][int(record) - 1]
    else:
        at = tuple(int(i) - 1 for i in index.split(","))
        plain, masked = result[0][at], result[1][at]
    nulls = [value is numpy.ma.masked or value == "" for value in (plain, masked)]
    check("expected.tsv", f"{where} {row}: {plain}, {masked}",
          all(nulls) if special or not want else same(plain, want) and same(masked, want))


def check_table(where, result, keys, structure):
    """Compares with the reader that pdr uses for PDS4, before pdr reshapes its groups."""
    rows, columns = result
    for column, key in enumerate(keys):
        field, bit, index = key.split("/")
        theirs = structure.fields[int(field) - 1]
        if bit != "0" or "BitString" in theirs.meta_data["data_type"]:
            continue  # it leaves bit fields packed
        theirs = without_fills(theirs)[(slice(None), *(int(i) - 1 for i in index.split(",") if i))]
        for row, want in enumerate(theirs):
            want, masked = "" if want is numpy.ma.masked else want, columns[column][row]
            check("pdr", f"{where} row {row + 1} column {key}: {rows[row][column]!r}, {masked!r}, not {want!r}",
                  same(rows[row][column], want) and same("" if masked is numpy.ma.masked else masked, want))


def check_fits(where, result, keys, path, offset):
    for hdu in fits.open(path):
        if hdu.fileinfo()["datLoc"] != offset or hdu.data is None:
            continue
        if not keys:
            check("astropy", where, agree(result[0], hdu.data), hdu.data.size)
            continue
        for row, record in zip(result[0], hdu.data, strict=True):
            theirs = [value for cell in record for value in numpy.ravel(cell)]
            if len(theirs) == len(row):  # a label may part one FITS string into several
                check("astropy", where, all(not ours or same(ours, value) for ours, value in zip(row, theirs)), len(row))


with open(os.path.join(products, "expected.tsv"), encoding="utf-8") as file:
    expected = [line.rstrip("\n").split("\t") for line in file][1:]

for line in sys.stdin:
    label, number, stem, data, keys = line.rstrip("\n").split("\t")
    keys, name = keys.split(), os.path.relpath(label, products).replace(os.sep, "/")
    if not keys and not os.path.exists(stem + ".npy"):
        continue
    where, result = f"{name} object {number}", read_table(stem, keys) if keys else read_array(stem)
    for row in expected:
        if row[:2] == [name, number]:
            check_expected(where, row, result, keys)
    try:
        structure = pds4_read(label, lazy_load=True, quiet=True)[int(number) - 1]
        theirs = structure.data
    except Exception as error:
        print(f"pdr cannot read {where}: {error}")
        continue
    if keys:
        check_table(where, result, keys, structure)
    else:
        theirs = without_fills(theirs)
        nulls = numpy.ma.getmaskarray(theirs)
        check("pdr", where, all(agree(ours, theirs) and numpy.array_equal(ours.mask, nulls) for ours in result), theirs.size)
    if data.endswith(".fits"):
        check_fits(where, result, keys, data, structure.meta_data["offset"])

print(f"pdr {pdr.__version__}; values compared: {dict(counts)}; {len(faults)} differ", *faults[:30], sep="\n")
sys.exit(bool(faults) or counts["expected.tsv"] != len(expected) or not counts["pdr"] or not counts["astropy"])
