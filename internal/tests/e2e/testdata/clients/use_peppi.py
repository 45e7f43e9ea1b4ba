"""Runs peppi's filters against an API, and prints the LIDVIDs that each one finds, as JSON."""

import json
import sys
from datetime import datetime, timezone

import pds.peppi as peppi

api, target, collection, instant = sys.argv[1:]
client = peppi.PDSRegistryClient(base_url=api)
middle = datetime.fromisoformat(instant.rstrip("Z")).replace(tzinfo=timezone.utc)


def products():
    return peppi.Products(client)


def lid_of_target(name):
    """Looks a target up as has_target(name) does in releases after 0.5."""
    spellings = (name, name.title(), name.upper())
    titles = ("pds:Identification_Area.pds:title", "pds:Alias.pds:alternate_title")
    clause = " or ".join(f'{title} eq "{spelling}"' for title in titles for spelling in spellings)
    found = products().filter('product_class eq "Product_Context"').filter(clause)
    return [each.properties["lid"][0] for each in found]


searches = {
    "all": products(),
    "observationals": products().observationals().fields(["lid", "pds:Time_Coordinates.pds:start_date_time"]),
    "bundles": products().bundles(),
    "data collections": products().collections("Data"),
    "target": products().has_target(target),
    "before": products().observationals().before(middle),
    "after": products().observationals().after(middle),
    "of collection": products().of_collection(collection),
    "raw": products().has_processing_level("raw"),
    "get": products().get(collection),
}
found = {name: [product.id for product in search] for name, search in searches.items()}
found["target by name"] = lid_of_target("mars")
found["data frame"] = list(products().bundles().as_dataframe().index)
json.dump(found, sys.stdout)
