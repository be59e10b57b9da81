"""The build backend: it packs the engine that ci/package builds beside the client.

It uses the standard library alone, so that pip needs no package index.
"""

from __future__ import annotations

import base64
import hashlib
import platform
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
VERSION = ElementTree.parse(ROOT / "pom.xml").findtext("{*}version")
NAME = f"ettore-{VERSION}"
METADATA = f"""\
Metadata-Version: 2.1
Name: ettore
Version: {VERSION}
Summary: Real-time dynamics of weakly interacting fermions, with error bars.
Requires-Python: >=3.9
Requires-External: JDK (>=25)
Provides-Extra: tables
Requires-Dist: numpy; extra == "tables"
Requires-Dist: pandas; extra == "tables"
"""


def _tag() -> str:
    """The native libraries tie a wheel to one system and CPU, but to no Python."""
    system = "macosx_11_0" if sys.platform == "darwin" else sys.platform
    return f"py3-none-{system}_{platform.machine()}"


def _engine() -> dict[str, bytes]:
    built = subprocess.run(["bash", ROOT / "ci/package"], stdout=subprocess.PIPE, text=True)
    if built.returncode != 0:
        sys.exit("ettore: the engine could not be built; that needs a JDK 25 and Maven")
    files = {}
    with tarfile.open(built.stdout.splitlines()[-1]) as archive:
        for member in archive:
            path = member.name.partition("/")[2]
            content = archive.extractfile(member)
            if content and not path.startswith(("docs/figures/", "examples/")):
                files[f"ettore/engine/{path}"] = content.read()
    return files


def _record_line(path: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
    return f"{path},sha256={digest.decode()},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    client = (ROOT / "python/ettore").iterdir()
    files = {f"ettore/{path.name}": path.read_bytes() for path in client if path.is_file()}
    files.update(_engine())
    about = {
        "METADATA": METADATA,
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: ettore\nRoot-Is-Purelib: false\nTag: {_tag()}\n",
        "entry_points.txt": "[console_scripts]\nettore = ettore.__main__:main\n",
    }
    files.update({f"{NAME}.dist-info/{name}": text.encode() for name, text in about.items()})
    record = f"{NAME}.dist-info/RECORD"
    lines = [_record_line(path, content) for path, content in files.items()]
    files[record] = "".join([*lines, f"{record},,\n"]).encode()
    name = f"{NAME}-{_tag()}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, content in files.items():
            wheel.writestr(path, content, zipfile.ZIP_STORED if path.endswith(".jar") else None)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """The whole of the last commit, since the engine is built from it."""
    target = Path(sdist_directory, f"{NAME}.tar.gz").resolve()
    options = [f"--prefix={NAME}/", f"--add-virtual-file={NAME}/PKG-INFO:{METADATA}"]
    subprocess.run(["git", "-C", ROOT, "archive", *options, "-o", target, "HEAD"], check=True)
    return target.name
