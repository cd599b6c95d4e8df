"""Build the desktop bundle into dist/ringplanner. `dev.py bundle` runs this in its environment."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import bundle_licences
from environment import ROOT

RECIPE = ROOT / "packaging" / "bundle"
ICON = ROOT / "resources" / "ringplanner_resources" / "icons" / "ringplanner.svg"
WORK = ROOT / "build" / "bundle"
BUNDLE = ROOT / "dist" / "ringplanner"


def main() -> None:
    """Freeze both programs, add the icon and the notices, and compile the search."""
    WORK.mkdir(parents=True, exist_ok=True)
    icon, origins = _windows_icon(), WORK / "origins.txt"
    places = ["--distpath", str(BUNDLE.parent), "--workpath", str(WORK)]
    options = ["--noconfirm", "--log-level", "WARN", *places, str(RECIPE / "ringplanner.spec")]
    settings = {"RINGPLANNER_ICON": str(icon), "RINGPLANNER_ORIGINS": str(origins)}
    print("Freezing the programs. This takes a few minutes.", flush=True)
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", *options], env=os.environ | settings, check=True
    )
    extras = [ROOT / "LICENSE", ROOT / "NOTICES.md", ICON]
    if sys.platform.startswith("linux"):
        extras += [RECIPE / "ringplanner.desktop", RECIPE / "add-to-menu.sh"]
    for path in extras:
        shutil.copy(path, BUNDLE)
    bundle_licences.collect(origins.read_text("utf-8").splitlines(), BUNDLE / "licences")
    for text in RECIPE.glob("*GPL-3.0.txt"):
        shutil.copy(text, BUNDLE / "licences")
    subprocess.run([BUNDLE / "ringplanner", "--compile-search"], check=True)
    print(f"The bundle is {BUNDLE}")


def _windows_icon() -> Path:
    from PIL import Image
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QGuiApplication, QImageReader

    application = QGuiApplication(["icon", "-platform", "offscreen"])
    reader = QImageReader(str(ICON))
    reader.setScaledSize(QSize(256, 256))
    reader.read().save(str(WORK / "icon.png"))
    application.shutdown()
    Image.open(WORK / "icon.png").save(WORK / "icon.ico")
    return WORK / "icon.ico"


if __name__ == "__main__":
    main()
