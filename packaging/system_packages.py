"""What pip cannot install on Linux: Qt's system libraries, a font, and a few tools."""

from __future__ import annotations

import ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

# Each library with the Debian package that has it.
_QT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
}
_WINDOW = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


class SetupError(Exception):
    """Something that the user has to put right, in words that say how."""


def require_qt(*, window: bool) -> None:
    """See to what Qt needs to draw at all, and with `window` to open one on X11."""
    if not sys.platform.startswith("linux"):
        return
    libraries = {**_QT, **(_WINDOW if window else {})}
    missing = {name: package for name, package in libraries.items() if not _loads(name)}
    if not _has_font() and shutil.which("apt-get"):
        missing["a font"] = "fonts-dejavu-core"
    if not missing:
        return
    lack = f"Qt needs {', '.join(missing)}"
    if shutil.which("dnf") and not shutil.which("apt-get"):
        wanted = " ".join(f"'{name}()(64bit)'" for name in missing)
        raise SetupError(f"{lack}. Install with:\n  sudo dnf install {wanted}")
    require(list(missing.values()), lack)


def require_binutils() -> None:
    """See to the tools with which PyInstaller reads libraries."""
    if sys.platform.startswith("linux") and not shutil.which("objdump"):
        require(["binutils"], "PyInstaller needs objdump")


def require(packages: list[str], lack: str) -> None:
    """Install Debian packages as root, or else name the command that does."""
    advice = f"sudo apt-get install {' '.join(packages)}"
    if not shutil.which("apt-get"):
        raise SetupError(f"{lack}. Use your package manager; on Debian it would be:\n  {advice}")
    if not _is_root():
        raise SetupError(f"{lack}. Install with:\n  {advice}")
    print(f"{lack}. Installing {', '.join(packages)}.", file=sys.stderr, flush=True)
    unattended = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    # One unreachable source fails the update, though the others may have all that is needed.
    subprocess.call(["apt-get", "update", "-qq"], env=unattended)
    install = ["apt-get", "install", "-qq", "--yes", "--no-install-recommends", *packages]
    if subprocess.call(install, env=unattended):
        raise SetupError(f"apt-get failed: see its message above. Try:\n  {advice}")


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    return any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]"))
