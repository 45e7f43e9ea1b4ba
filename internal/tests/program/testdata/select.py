# Follows connect.py. Prints the latest products that each line of SQL on stdin selects from the site at a URL.
import json
import sys
from urllib.request import urlopen

site = sys.argv[1]
files = [site + each["url"] for each in json.load(urlopen(site + "catalog/index.json"))["files"]]
query = "SELECT lidvid FROM read_parquet(?, union_by_name = true) WHERE is_latest AND ({})"
print(json.dumps([sorted(row[0] for row in database.execute(query.format(line), [files]).fetchall()) for line in sys.stdin]))
