"""Builds the wheel, for pip and for `make wheel`. It needs nothing but the standard library."""

from __future__ import annotations

import base64
import ctypes
import hashlib
import json
import platform
import re
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent


def platform_tag(libraries: list[Path]) -> str:
    """Returns the tag of the oldest glibc that suits these libraries, or else Python's own."""
    needed = [int(minor) for path in libraries
              for minor in re.findall(rb"GLIBC_2\.(\d+)", path.read_bytes())]
    if needed:
        return f"manylinux_2_{max(17, *needed)}_{platform.machine()}"
    # From macOS 11, pip accepts only 0 as the minor version, whichever one Python was built on.
    name = re.sub(r"^(macosx-(?!10\b)\d+)[.\d]*", r"\1.0", sysconfig.get_platform())
    return re.sub(r"\W", "_", name)


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def pack(bundle: list[Path], directory: Path) -> str:
    """Writes the wheel of what `make bundle` made, and returns its name."""
    meta = json.loads((ROOT / "META.json").read_text(encoding="utf-8"))
    licences = sorted(path for path in bundle if path.name.startswith("LICENSE"))
    libraries = sorted(set(bundle) - set(licences))
    # The tag describes this Python's platform, so it is true only if this Python can load them.
    for library in libraries:
        ctypes.CDLL(str(library))

    tag = f"py3-none-{platform_tag(libraries)}"
    name = f"sqlite_stern-{meta['version']}"
    info = f"{name}.dist-info"
    sources = [HERE / "sqlite_stern" / file for file in ("__init__.py", "py.typed")]
    files = {f"sqlite_stern/{path.name}": path.read_bytes() for path in sources + libraries}
    files.update({f"{info}/{path.name}": path.read_bytes() for path in licences})
    files[f"{info}/METADATA"] = (
        f"Metadata-Version: 2.1\nName: sqlite-stern\nVersion: {meta['version']}\n"
        f"Summary: {meta['abstract']} for SQLite\nLicense: MIT AND LGPL-3.0-or-later\n"
        "Requires-Python: >=3.8\n").encode()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: stern\nRoot-Is-Purelib: false\nTag: {tag}\n").encode()
    files[f"{info}/RECORD"] = (
        "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()

    with zipfile.ZipFile(directory / f"{name}-{tag}.whl", "w") as wheel:
        for path, content in files.items():
            member = zipfile.ZipInfo(path)
            member.external_attr = 0o100644 << 16
            wheel.writestr(member, content, zipfile.ZIP_DEFLATED)
    return f"{name}-{tag}.whl"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as build:
        subprocess.run(["make", "-s", "-C", str(ROOT), f"BUILD={build}", "bundle"], check=True)
        return pack(list(Path(build).glob("bundle/*")), Path(wheel_directory))


class UnsupportedOperation(Exception):
    """Tells an installer that a hook is not offered. PEP 517 requires this class name."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("The source is the whole project: run `make dist`.")


if __name__ == "__main__":
    print(pack(list(map(Path, sys.argv[1:-1])), Path(sys.argv[-1])))
