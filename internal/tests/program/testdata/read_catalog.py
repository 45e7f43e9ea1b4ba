"""Reads a site's whole catalogue with each client, and holds it to the API's properties on stdin."""
import json
import os
import sys
import warnings

import duckdb
import pandas
from astropy.io import votable
from osgeo import gdal

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")  # it warns that it leaves out lists of timestamps
os.chdir(sys.argv[1])
listing = json.load(open("catalog/index.json"))
paths = [each["url"] for each in listing["files"]]

frame = pandas.concat([pandas.read_parquet(path) for path in paths])
assert len(frame) == sum(each["rows"] for each in listing["files"]) == frame["lidvid"].nunique() > 300
assert set(frame) <= {column["name"] for column in listing["columns"]}
for field in json.load(sys.stdin):
    name = field["property"]
    # Context products from outside the input have a few attributes too, and no rows.
    if ":" in name and not name.startswith(("ops:", "pds:Identification_Area.")):
        present = frame[[column for column in (name, name + ".text") if column in frame]].notna().any(axis=1)
        assert present.sum() == field["count"], name

database = duckdb.connect(config={"autoinstall_known_extensions": False})
rows = database.execute("SELECT * FROM read_parquet(?, union_by_name = true)", [paths]).to_arrow_table()
assert rows.num_rows == len(frame)

footprints = 0
for each in listing["files"]:
    with gdal.OpenEx(each["url"]) as source:
        layer = source.GetLayer()
        system = layer.GetSpatialRef()
        assert (system and system.GetName().split(" (")[0]) == each.get("body"), each
        for feature in layer:
            if shape := feature.GetGeometryRef():
                height = feature["footprint_north"] - feature["footprint_south"]
                area = height * (feature["footprint_east"] - feature["footprint_west"])
                assert area == 0 or shape.IsValid() and abs(shape.GetArea() - area) < 1e-6, feature["lidvid"]
                footprints += 1
assert footprints > 20

warnings.simplefilter("error")
for each in listing["epncore"]:
    assert len(votable.parse_single_table(each["url"], verify="exception").array) == each["rows"]
