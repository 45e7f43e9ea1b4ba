"""Compares every table and image that pdr reads below a folder with what pdssite converts it to."""
import io, os, subprocess, sys, warnings

import numpy, pandas, pdr

warnings.simplefilter("ignore")
program, folder = sys.argv[1:]
counts = dict.fromkeys(["tables", "images", "tables whose rows pdr miscounts", "cells that pdr cuts short"], 0)
faults = []


def convert(path, name, form):
    command = [program, "transform", path, "--object", name, "--to", form, "--raw", "-o", "-"]
    done = subprocess.run(command + ["--as-labelled"] * (form == "csv"), capture_output=True)
    if done.returncode:
        faults.append(done.stderr.decode())
    return None if done.returncode else io.BytesIO(done.stdout)


def number(value):
    try:
        return float(str(value).replace("D", "E"))
    except ValueError:
        return None


def compare_table(path, name, theirs, written):
    converted = convert(path, name, "csv")
    if converted is None:
        return
    ours = pandas.read_csv(converted, dtype=str, keep_default_na=False, skip_blank_lines=False)
    if ours.shape != theirs.shape:
        return faults.append(f"{path}: {ours.shape}, but pdr has {theirs.shape}")
    for column in range(ours.shape[1]):
        for row, (a, b) in enumerate(zip(ours.iloc[:, column], theirs.iloc[:, column])):
            x, y = number(a), number(b)
            if a.strip() == str(b).strip() or a in ("", "N/A", "NULL") and str(b) == "nan":
                continue
            if x is not None and y is not None and abs(x - y) <= 1e-14 * abs(x):
                continue
            # Where a label gives too few bytes, ours must be a whole word of that line, and pdr's a part of it.
            words = [word for word in written[row].split() if number(word) == x]
            if y is not None and words and (str(b).removesuffix(".0") in words[0] or y == 0):
                counts["cells that pdr cuts short"] += 1
                continue
            return faults.append(f"{path}: row {row + 1} of {ours.columns[column]} is {a!r}, but pdr has {b!r}")
    counts["tables"] += 1


for top, _, names in os.walk(folder):
    for path in (os.path.join(top, name) for name in names):
        with open(path, "rb") as file:
            if not file.read(14) == b"PDS_VERSION_ID" or path.lower().endswith((".cat", ".txt")):
                continue
        data = pdr.read(path)
        for name in data.keys():
            if name.endswith("TABLE") and isinstance(data[name], pandas.DataFrame):
                if len(data[name]) != data.metablock_(name)["ROWS"]:
                    counts["tables whose rows pdr miscounts"] += 1
                    continue
                with open(data.file_mapping[name], encoding="latin-1", newline="\n") as file:
                    compare_table(path, name, data[name], file.readlines())
            elif name.endswith("IMAGE") and isinstance(data[name], numpy.ndarray):
                converted = convert(path, name, "npy")
                if converted and not numpy.array_equal(numpy.load(converted), data[name]):
                    faults.append(f"{path}: the image differs")
                counts["images"] += 1
print(counts, *faults, sep="\n")
sys.exit(bool(faults) or not counts["tables"] or not counts["images"])
