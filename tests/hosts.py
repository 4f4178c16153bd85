"""One interface to both hosts, which runs SQL and returns rows of Python values."""

import decimal
import itertools
import sqlite3
import sys

import psycopg2

from .cluster import shared_cluster
from .needs import check_declared
from .tools import BUILD, run

MODULE = BUILD / "sqlite" / "stern"

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)


class QueryError(Exception):
    """The message ends with the hint, as it does in SQLite. For SQLite, sqlstate is None."""

    def __init__(self, message, sqlstate=None):
        super().__init__(message)
        self.sqlstate = sqlstate


class Host:
    def value(self, sql, *parameters):
        [(value,)] = self.rows(sql, *parameters)
        return value

    def integers(self, sql, *parameters):
        return [tuple(map(int, row)) for row in self.rows(sql, *parameters)]

    def close(self):
        self.connection.close()


class SQLite(Host):
    name = "sqlite"
    version = sqlite3.sqlite_version_info

    def __init__(self, path=":memory:"):
        check_declared("sqlite")
        self.connection = sqlite3.connect(path, isolation_level=None)
        self.connection.enable_load_extension(True)
        self.connection.load_extension(str(MODULE))

    def rows(self, sql, *parameters):
        try:
            return self.connection.execute(sql, parameters).fetchall()
        except sqlite3.DatabaseError as error:
            raise QueryError(str(error)) from None

    def rows_within(self, steps, sql, *parameters):
        """Runs a query, but interrupts it after about that many steps of the virtual machine."""
        calls = itertools.count(1)
        self.connection.set_progress_handler(lambda: next(calls) * 100 > steps, 100)
        try:
            return self.rows(sql, *parameters)
        finally:
            self.connection.set_progress_handler(None, 0)

    def load(self, table, values):
        self.rows("BEGIN")
        self.connection.executemany(f"INSERT INTO {table} VALUES (?)", ((v,) for v in values))
        self.rows("COMMIT")

    def interrupt(self):
        self.connection.interrupt()

    def shell(self, script, **options):
        return sqlite_shell(f".load '{MODULE}'\n{script}", **options)


class Postgres(Host):
    name = "postgres"

    def __init__(self, database=None, user="postgres", cluster=None):
        self.cluster = cluster or shared_cluster()
        self.database = database or self.cluster.create_database()
        self.user = user
        self.connection = self.cluster.connect(self.database, user)
        self.pid = self.connection.get_backend_pid()

    def rows(self, sql, *parameters):
        if parameters:
            sql = sql.replace("%", "%%").replace("?", "%s")
        with self.connection.cursor() as cursor:
            try:
                cursor.execute(sql, parameters or None)
            except psycopg2.DatabaseError as error:
                parts = (error.diag.message_primary or str(error), error.diag.message_hint)
                raise QueryError(". ".join(filter(None, parts)), error.pgcode) from None
            return [tuple(int(v) if isinstance(v, decimal.Decimal) else v for v in row)
                    for row in (cursor if cursor.description else [])]

    def load(self, table, values):
        self.shell(f"COPY {table} FROM STDIN;\n" + "".join(f"{v}\n" for v in values) +
                   f"\\.\nVACUUM ANALYZE {table};")

    def interrupt(self):
        self.connection.cancel()

    def shell(self, script, **options):
        return self.cluster.psql(self.database, script, user=self.user, **options)


def sqlite_shell(script, **options):
    return run(["sqlite3", "-bail", "-init", "/dev/null"], input=script, **options)
