"""Reads each VOTable that is named as strictly as astropy can, and prints its number of rows."""

import sys
import warnings

from astropy.io import votable

warnings.simplefilter("error")
for path in sys.argv[1:]:
    print(path, file=sys.stderr)
    document = votable.parse(path, verify="exception")
    print(sum(len(table.to_table()) for table in document.iter_tables()))
