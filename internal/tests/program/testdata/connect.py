"""Starts the scripts that use DuckDB over HTTP."""
from datetime import datetime

import duckdb
from fsspec.implementations.http import HTTPFileSystem


class Host(HTTPFileSystem):
    """Makes the Range requests in place of httpfs, which DuckDB does not load from conda-forge: it is unsigned."""

    protocol = "http"

    async def _exists(self, path, **options):
        return bool(await self._info(path))  # by HEAD, where fsspec would GET the whole file

    def modified(self, path):
        return datetime(2020, 1, 1)  # DuckDB asks, and the site does not change during a test


database = duckdb.connect(config={"autoinstall_known_extensions": False, "autoload_known_extensions": False})
database.register_filesystem(Host(cache_type="none"))
