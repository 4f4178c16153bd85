"""Throwaway PostgreSQL servers, which install nothing and listen on a private socket only."""

import atexit
import functools
import os
import pwd
import re
import shutil
import tempfile
from pathlib import Path

import psycopg2

from .needs import check_declared
from .tools import BUILD, PG_CONFIG, make_here, run

# The server refuses to run as root.
OWNER = pwd.getpwnam("nobody") if os.geteuid() == 0 else None
AS_OWNER = {"user": OWNER.pw_uid, "group": OWNER.pw_gid, "extra_groups": []} if OWNER else {}


@functools.cache
def pg_path(option):
    return Path(run([PG_CONFIG, f"--{option}"]).strip())


@functools.cache
def sanitizer_settings():
    """Returns the environment that a server needs if the extension was built with AddressSanitizer.

    The sanitizer must be loaded first. The server never frees some memory, so leaks are ignored.
    The core's own poisoning is off, because the server reuses that memory without asking malloc.
    """
    runtime = re.search(r"libasan\S* => (\S+)", run(["ldd", BUILD / "postgres/stern.so"]))
    options = "detect_leaks=0:allow_user_poisoning=0:allocator_may_return_null=1"
    return {"LD_PRELOAD": runtime[1], "ASAN_OPTIONS": options} if runtime else {}


def install_from_checkout(root):
    make_here("install-postgres", f"DESTDIR={root}")


def mirror(source, target):
    """Links each file that target lacks to the one in source, except for stern's own files."""
    target.mkdir(parents=True, exist_ok=True)
    target.chmod(0o755)
    for entry in source.iterdir():
        twin = target / entry.name
        if twin.is_dir():
            mirror(entry, twin)
        elif not twin.exists() and not entry.name.startswith("stern"):
            twin.symlink_to(entry)


def copy_server(staged):
    """Copies the server's executable into the staged tree, and returns the path of the copy.

    PostgreSQL normally finds its libraries and extensions relative to its executable. A conda
    build uses the absolute paths that conda wrote into it, each followed by plenty of zero bytes,
    so those paths are replaced in the copy. Other builds have no such padding and are not changed.
    """
    image = (pg_path("bindir") / "postgres").read_bytes()
    for name in "pkglibdir", "sharedir":
        new_path = bytes(staged[name]) + b"\0"
        image = image.replace(bytes(pg_path(name)).ljust(len(new_path), b"\0"), new_path)
    staged["bindir"].mkdir(parents=True, exist_ok=True)
    copy = staged["bindir"] / "postgres"
    copy.write_bytes(image)
    copy.chmod(0o755)
    return copy


class Cluster:
    """A running server whose only stern is the one that install(DESTDIR) puts in place."""

    def __init__(self, install=install_from_checkout, options="", **environment):
        check_declared("postgres")
        # TMPDIR is ignored, because a socket's path must be short and the owner must reach it.
        self.home = Path(tempfile.mkdtemp(prefix="stern-", dir="/tmp"))
        self.data = self.home / "data"
        self.databases = 0
        atexit.register(self.remove)

        root = self.home / "root"
        install(root)
        staged = {name: root / pg_path(name).relative_to("/")
                  for name in ("bindir", "pkglibdir", "sharedir")}
        mirror(pg_path("pkglibdir"), staged["pkglibdir"])
        mirror(pg_path("sharedir"), staged["sharedir"])
        server = copy_server(staged)
        if OWNER:
            run(["chown", "-hR", f"{OWNER.pw_uid}:{OWNER.pw_gid}", self.home])

        self.as_owner("initdb", "--no-sync", "--no-locale", "-E", "UTF8", "-A", "trust",
                      "-U", "postgres")
        self.as_owner("pg_ctl", "start", "-p", server, "-l", self.home / "log", "-o",
                      f"-k {self.home} -c listen_addresses='' -c fsync=off -c autovacuum=off "
                      f"-c temp_file_limit=1GB {options}", **sanitizer_settings(), **environment)

    def as_owner(self, program, *arguments, **environment):
        # A server that was moved after it was built needs LD_LIBRARY_PATH to find libpq.
        run([pg_path("bindir") / program, "-D", self.data, *arguments], cwd=self.home,
            env=dict(os.environ, LD_LIBRARY_PATH=pg_path("libdir"), **environment), **AS_OWNER)

    def remove(self):
        if (self.data / "postmaster.pid").exists():
            self.as_owner("pg_ctl", "stop", "-m", "immediate")
        shutil.rmtree(self.home, ignore_errors=True)

    def environment(self, database="postgres", user="postgres", encoding="UTF8"):
        return dict(os.environ, PGHOST=str(self.home), PGDATABASE=database, PGUSER=user,
                    PGCLIENTENCODING=encoding)

    def client(self, program, database, *arguments, user="postgres", encoding="UTF8", **options):
        return run([pg_path("bindir") / program, *arguments],
                   env=self.environment(database, user, encoding), **options)

    def psql(self, database, script, **options):
        return self.client("psql", database, "-XAtq", "-v", "ON_ERROR_STOP=1", input=script,
                           **options)

    def connect(self, database, user="postgres"):
        connection = psycopg2.connect(host=str(self.home), dbname=database, user=user,
                                      client_encoding="UTF8")
        connection.autocommit = True
        return connection

    def create_database(self, options="", extension=True):
        self.databases += 1
        name = f"test_{self.databases}"
        self.psql("postgres", f"CREATE DATABASE {name} TEMPLATE template0 {options}")
        if extension:
            self.psql(name, "CREATE EXTENSION stern")
        return name


start_once = functools.cache(Cluster)


def shared_cluster():
    check_declared("postgres")
    return start_once()
