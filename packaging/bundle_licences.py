"""The licence files of everything that went into the bundle."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Collection, Iterator
from importlib.metadata import distributions
from pathlib import Path

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)

Component = tuple[str, str, list[Path]]
"""A name, a line for the index, and licence files."""


def collect(origins: Collection[str], folder: Path) -> None:
    """Copy the licences of the packages that the files `origins` belong to, and index them."""
    index = []
    for name, line, files in (_python(), *_python_packages(origins), *_debian_packages(origins)):
        index.append(line)
        (folder / name).mkdir(parents=True, exist_ok=True)
        for number, file in enumerate(files):
            target = folder / name / file.name
            shutil.copy(
                file, target.with_name(f"{number}-{file.name}") if target.exists() else target
            )
    (folder / "index.txt").write_text("\n".join(index) + "\n", "utf-8")


def _python() -> Component:
    homes = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    files = [file for home in homes for file in home.glob("LICENSE*")]
    return "Python", f"Python {sys.version.split()[0]}: PSF-2.0", files


def _python_packages(origins: Collection[str]) -> Iterator[Component]:
    bundled = {Path(origin) for origin in origins}
    for package in sorted(distributions(), key=lambda each: each.name.lower()):
        files = {str(file): Path(file.locate()) for file in package.files or ()}
        if bundled.isdisjoint(files.values()):
            continue
        terms = (package.metadata.get_all("License-Expression") or ["see its folder"])[0]
        licences = [
            path
            for name, path in files.items()
            if (_LICENCE_FILE.search(path.name) or "/licenses/" in name)
            and path.suffix not in (".py", ".pyc")
        ]
        yield package.name, f"{package.name} {package.version}: {terms}", licences


def _debian_packages(origins: Collection[str]) -> Iterator[Component]:
    """PyInstaller copies the system's libraries too. Only dpkg is asked whose they are."""
    patterns = {f"*/{Path(each).name}" for each in origins if each.startswith(("/lib", "/usr/lib"))}
    patterns = {pattern for pattern in patterns if ".so" in pattern}
    if not patterns or not shutil.which("dpkg-query"):
        return
    search = ["dpkg-query", "--search", *patterns]
    owners = subprocess.run(search, capture_output=True, text=True, check=False).stdout
    for name in sorted(set(re.findall(r"^([a-z0-9][a-z0-9.+-]+):", owners, re.MULTILINE))):
        files = list(Path("/usr/share/doc", name).glob("copyright"))
        yield name, f"{name} (system library): see its folder", files
