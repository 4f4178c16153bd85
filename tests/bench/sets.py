"""The cost of the rows of set-returning functions, and the latency of queries on huge ranges."""

import random
import tempfile

from .. import reference
from ..cluster import Cluster
from ..hosts import MODULE, Postgres, sqlite_shell
from ..tools import BUILD
from .measure import agree, both_hosts, compare, query, report_latency, side_by_side, unpinned
from .speed import Pari, create, numbers

REPS = "SELECT count(rep) FROM bsd_reps(715827883, 31)"
COUNT = reference.bsd_count(715827883, 31)

# Values with many small factors have the fewest positions, so their first one is the hardest.
FIRST_SOUGHT = [1_000_003, 1_081_080, 2_990_880, 7_608_720, 9_699_690]


def in_shell(sql, count=COUNT, module=MODULE):
    """Returns a job that the sqlite3 shell runs and times, as only it has generate_series."""
    def job():
        answer, timing = sqlite_shell(f".load '{module}'\n.timer on\n{sql};").splitlines()
        agree(sql, int(answer), count)
        return sum(map(float, timing.split()[5::2]))
    return job


def stripped(lines):
    """Imitates the OEIS's file "stripped", which has about 38 terms in 190 bytes on a line."""
    source = random.Random(lines)
    samples = [",".join(str(int(growth ** k) * source.choice([1] * 19 + [-1]))
                        for k in range(min(60, int(45 / growth ** 0.5))))
               for growth in (1 + source.random() ** 3 * 2 for _ in range(1000))]
    return "".join(f"A{k:06} ,{samples[k % 1000]},\n" for k in range(lines))


def rows():
    """Time per row of a set-returning function, against the host's cheapest comparable rows"""
    sqlite, postgres = both_hosts()
    content = stripped(50_000)
    terms = content.count(",") - 50_000
    postgres.rows("CREATE TABLE file (content text); ALTER TABLE file ALTER content SET STORAGE "
                  "EXTERNAL; INSERT INTO file VALUES (?)", content)

    def in_server(sql, count=COUNT):
        agree(sql, postgres.value(sql), count)
        return query(postgres, sql)

    with tempfile.NamedTemporaryFile("w") as file:
        file.write(content)
        file.flush()
        for host, job, series, source, bound in (
                (sqlite, in_shell, f"SELECT value FROM generate_series(1, {COUNT})",
                 f"oeis_terms(readfile('{file.name}'))", 2.5),
                (postgres, in_server, f"SELECT generate_series(1, {COUNT}) AS value",
                 "file, oeis_terms(content)", 3)):
            *times, read = side_by_side(
                *map(job, [f"SELECT count(value) FROM ({series}) s", REPS,
                           f"SELECT count(value) FROM stern_series(1, {COUNT})"]),
                job(f"SELECT count(value) FROM {source}", terms), rounds=15)
            builtin, reps, terms_of_stern = (time / COUNT for time in times)
            if host is postgres:
                compare(host, "bsd_reps at width 31 / generate_series", reps, builtin, at_most=1)
            compare(host, "stern_series / generate_series", terms_of_stern, builtin, at_most=1.3)
            compare(host, "oeis_terms, including reading the file / generate_series",
                    read / terms, builtin, at_most=bound)

    # SQLite copies the text of each row, so generate_series is not a fair floor for bsd_reps.
    fixed_text = in_shell(f"SELECT count(rep) FROM fixed_text({COUNT})",
                          module=BUILD / "fixed_text")
    compare(sqlite, "bsd_reps at width 31 / a virtual table of one fixed text",
            *(time / COUNT for time in side_by_side(in_shell(REPS), fixed_text, rounds=31)),
            at_most=1.3)


def seeking():
    """Time to the first row of a query on a set that is too large to read, at the client"""
    for host in both_hosts():
        create(host, "mine", "numeric" if host.name == "postgres" else "", numbers(5, 60))
        for width, target in (257, 1), (4096, 100):
            [k] = numbers(1, width - 1)
            create(host, f"curves{width}", "text", [hex(k)])
            reps = f"bsd_reps('{k:#x}', {width})"
            light = host.value(f"SELECT bsd_min_weight('{k:#x}')") + 4
            queries = {rest.replace(str(light), "near the least"): f"rep FROM {reps} {rest}"
                       for rest in ("ORDER BY weight", f"WHERE weight <= {light}", "WHERE rank = 5",
                                    "WHERE rep LIKE '+%'", "ORDER BY rank")}
            queries["a join on n"] = f"* FROM mine JOIN stern_series(0, '{k:#x}') USING (n)"
            queries["a sub-SELECT"] = f"* FROM bsd_reps((SELECT n FROM curves{width}), {width})"
            for what, sql in queries.items():
                agree(sql, len(host.rows(f"SELECT {sql} LIMIT 1")), 1)
                [time] = side_by_side(query(host, f"SELECT {sql} LIMIT 1"), rounds=20)
                report_latency(host, f"width {width:,}, {what}", time, target)


def parallel():
    """Time of a join in one process, against the same join in two parallel workers"""
    with unpinned():
        host = Postgres(cluster=Cluster())
    create(host, "t", "bigint", numbers(1_000_000, 24))
    host.rows("SET jit = off; SET parallel_leader_participation = off; SET parallel_setup_cost = 0;"
              "CREATE TABLE ranges (a bigint, b bigint) WITH (parallel_workers = 2);"
              "INSERT INTO ranges SELECT a, a + 2047 FROM generate_series(0, 16777215, 2048) a;"
              "ANALYZE ranges; SET min_parallel_table_scan_size = 0")
    reps = "SELECT sum(weight) FROM t, bsd_min_reps(n, 25)"
    thirds = "SELECT count(*) FROM {} WHERE value % 3 = 0"
    for what, alone, spread in (
            ("1,000,000 rows joined to bsd_min_reps, one process / two", reps, reps),
            ("2^24 rows of stern_series, one scan / many ranges",
             thirds.format("stern_series(0, '2^24-1')"),
             thirds.format("ranges, stern_series(a, b)"))):
        jobs = [f"SET max_parallel_workers_per_gather = {workers}; {sql}"
                for workers, sql in ((0, alone), (2, spread))]
        agree(what, *map(host.rows, jobs))
        compare(host, what, *side_by_side(*(query(host, job) for job in jobs)), at_least=1)


def ranges():
    """Time of one question about a long range of terms, at the client"""
    for host in both_hosts():
        for bits, target in (256, 1), (10_000, 1000):
            bounds = list(map(hex, sorted(numbers(2, bits))))
            for name in "stern_sum", "stern_max":
                [time] = side_by_side(query(host, f"SELECT {name}(?, ?)", *bounds))
                report_latency(host, f"{name}, bounds of {bits:,} bits", time, target)
        [time] = side_by_side(query(host, "SELECT * FROM stern_records(0, '2^256')"), rounds=3)
        report_latency(host, "all 24,571 rows of stern_records up to 2^256", time, 1000)


def positions():
    """Time to find where a value occurs, against PARI/GP and against computing the same terms"""
    hosts = both_hosts()
    first = "SELECT min(n) FROM stern_series(0, '1e30') WHERE value = ?"
    for value in FIRST_SOUGHT:
        pari = Pari([value], "first_position", "positions.gp", "apply.gp")
        loop, *times = side_by_side(pari, *(query(host, first, value) for host in hosts), rounds=3)
        for host, time in zip(hosts, times):
            agree(first, [int(host.value(first, value))], pari.answers)
            compare(host, f"continued fractions in PARI/GP / the first n of {value:,}", loop, time,
                    at_least=100)

    for host in hosts:
        for value, start in (100, 0), (2310, 0), (510510, 2**255):
            found = f"stern_series('{start}', '2^256') WHERE value = {value}"
            host.rows(f"CREATE TABLE at{value} AS SELECT n FROM {found}")
            count = host.value(f"SELECT count(*) FROM at{value}")
            again = f"SELECT count(*) FROM at{value} WHERE stern(n) = {value}"
            agree(found, count, host.value(again))
            times = side_by_side(query(host, f"SELECT count(n) FROM {found}"), query(host, again))
            compare(host, f"each of {count:,} positions of {value:,} / stern(n)",
                    *(time / count for time in times), at_most=20)


SECTIONS = [rows, seeking, parallel, ranges, positions]
