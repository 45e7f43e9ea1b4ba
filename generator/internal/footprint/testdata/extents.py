"""Writes seeded random maps as PDS4 with GDAL, and prints the extent of each: west, width, south, north, path."""
import os
import random
import re
import sys

# An environment that has not been activated does not tell GDAL where its data are.
for variable, folder in ("PROJ_DATA", "proj"), ("GDAL_DATA", "gdal"):
    os.environ.setdefault(variable, os.path.join(sys.prefix, "share", folder))

import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")  # its template has blanks that these labels do not need
random.seed(1)
SIDE = 16
PROJECTIONS = {
    "eqc": "+proj=eqc +lat_ts={low}",
    "north": "+proj=stere +lat_0=90 +k=0.99",
    "south": "+proj=stere +lat_0=-90",
    "ortho": "+proj=ortho +lat_0={any}",
    "sinu": "+proj=sinu",
    "merc": "+proj=merc +k=0.98",
    "tmerc": "+proj=tmerc +lat_0={any} +k=0.9996",
    "lcc": "+proj=lcc +lat_0={middle} +lat_1={middle_less} +lat_2={middle_more}",
    "laea": "+proj=laea +lat_0={any}",
    "lcc-scaled": "+proj=lcc +lat_0={middle} +lat_1={middle} +k_0=0.9",
    "merc-both": "+proj=merc +k=0.9",
    "lcc-both": "+proj=lcc +lat_0={middle} +lat_1={middle} +k_0=0.9",
    "stere-pole": "+proj=stere +lat_0=-90 +k=0.97",
    "stere": "+proj=stere +lat_0=90 +k=0.97",
}
PARALLEL = '<cart:standard_parallel_1 unit="deg">20</cart:standard_parallel_1>'
# Forms that other programs write, and GDAL only reads: patterns and their replacements.
BOTH = [("<cart:standard_parallel_1.*", ""), ("(?=<cart:longitude_of_central_meridian)", PARALLEL)]
RENAMED = [("Polar.Stereographic", "Stereographic")]
MOVED = [('(?<=projection_origin unit="deg">)90', "55"), ("(?s)<cart:Bounding_Coordinates>.*</cart:Bounding_Coordinates>", "")]
EDITS = {"merc-both": BOTH, "lcc-both": BOTH, "stere-pole": RENAMED, "stere": RENAMED + MOVED}


def write(path, projection, graphic):
    middle = random.choice([-1, 1]) * random.uniform(25, 50)
    numbers = dict(low=random.uniform(0, 30), any=random.uniform(-89, 89), middle=middle, middle_less=middle - 8, middle_more=middle + 8)
    system = osr.SpatialReference()
    meridian = random.choice([180, random.uniform(-180, 180)])
    system.ImportFromProj4(projection.format(**numbers) + f" +lon_0={meridian} +a=3396190 +b=3376200")
    options = ["LATITUDE_TYPE=" + ("Planetographic" if graphic else "Planetocentric")]
    image = gdal.GetDriverByName("PDS4").Create(path, SIDE, SIDE, 1, gdal.GDT_Byte, options)
    step = random.uniform(2e4, 9e4)
    image.SetGeoTransform([random.uniform(-1.2, 0.2) * SIDE * step, step, 0, random.uniform(-0.2, 1.2) * SIDE * step, 0, -step])
    image.SetSpatialRef(system)
    image.Close()


def extent(path):
    image = gdal.Open(path)
    left, step, _, top, _, _ = image.GetGeoTransform()
    plane = image.GetSpatialRef()
    body = plane.CloneGeogCS()
    for system in plane, body:
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    along, size = np.linspace(0, SIDE * step, 2000), SIDE * step
    edge = [(left + a, y) for a in along for y in (top, top - size)] + [(x, top - a) for a in along for x in (left, left + size)]
    points = np.array(osr.CoordinateTransformation(plane, body).TransformPoints(edge))
    south, north = points[:, 1].min(), points[:, 1].max()
    for pole in 90, -90:
        try:
            x, y, _ = osr.CoordinateTransformation(body, plane).TransformPoint(0, pole)
        except RuntimeError:
            continue
        if left < x < left + size and top - size < y < top:
            return 0, 360, min(south, pole), max(north, pole)
    longitudes = np.sort(points[:, 0] % 360)
    gaps = np.diff(longitudes, append=longitudes[0] + 360)
    return longitudes[(gaps.argmax() + 1) % len(gaps)], 360 - gaps.max(), south, north


for name, projection in PROJECTIONS.items():
    for number in range(12):
        path = f"{sys.argv[1]}/{name}{number}.xml"
        write(path, projection, graphic=number % 2)
        with open(path) as label:
            text = label.read()
        for pattern, replacement in EDITS.get(name, []):
            text = re.sub(pattern, replacement, text)
        with open(path, "w") as label:
            label.write(text)
        print(*extent(path), path)
