"""Checks where postgres_fdw runs our functions, as docs/scaling.md describes."""

from .. import reference
from ..case import OnPostgres
from ..cluster import Cluster
from ..needs import requires

WIDTHS_BY_SHARD = {"odd": "13, 15", "even": "14, 16"}


@requires("time")
class Shards(OnPostgres):
    def setUp(self):
        super().setUp()
        self.host.rows("CREATE EXTENSION postgres_fdw; SET enable_partitionwise_aggregate = on;"
                       "CREATE TABLE numbers (i integer, n bigint) PARTITION BY LIST (i)")
        for name, widths in WIDTHS_BY_SHARD.items():
            shard = Cluster()
            self.addCleanup(shard.remove)
            shard.psql("postgres", f"""
                CREATE EXTENSION stern;
                CREATE TABLE numbers AS SELECT i, n::bigint
                FROM unnest(ARRAY[{widths}]) i, generate_series(0, (1 << i) - 1) n""")
            self.host.rows(f"""
                CREATE SERVER {name} FOREIGN DATA WRAPPER postgres_fdw
                    OPTIONS (host '{shard.home}', dbname 'postgres', extensions 'stern');
                CREATE USER MAPPING FOR CURRENT_USER SERVER {name} OPTIONS (user 'postgres');
                CREATE FOREIGN TABLE {name} PARTITION OF numbers FOR VALUES IN ({widths})
                    SERVER {name} OPTIONS (table_name 'numbers')""")
        self.host.rows("ANALYZE numbers")

    def shards_that_call(self, function, sql):
        return sum("Remote SQL" in line and f"public.{function}(" in line
                   for line, in self.host.rows(f"EXPLAIN VERBOSE {sql}"))

    def test_conditions_and_aggregates_run_on_the_shards(self):
        sql = "SELECT i, max(stern(n)), sum(bsd_count(n, i)) FROM numbers GROUP BY i ORDER BY i"
        self.assertEqual(self.host.rows(sql), [
            (i, reference.fibonacci_pair(i + 1)[0], (3**i + 1) // 2) for i in range(13, 17)])
        for function, sql, shards in (
                ("bsd_count", sql, 2),
                ("stern", "SELECT n FROM numbers WHERE stern(n) = 5", 2),
                ("stern", "SELECT stern(n) FROM numbers", 0),
                ("bsd_naf", "SELECT n FROM numbers WHERE bsd_naf(n) = '+0-'", 0)):
            self.assertEqual(self.shards_that_call(function, sql), shards, sql)
