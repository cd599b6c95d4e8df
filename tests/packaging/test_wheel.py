import configparser
import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[2]


def test_the_wheel_solves_its_example_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    entry_points = configparser.ConfigParser()
    entry_points.read(next(site.glob("*.dist-info/entry_points.txt")))
    assert "ringplanner" in entry_points["console_scripts"]
    assert "ringplanner-gui" in entry_points["gui_scripts"]
    assert (site / "ringplanner_resources" / "icons" / "ringplanner.svg").is_file()
    assert list(site.glob("*.dist-info/licenses/NOTICES.md"))
    code = (
        "import ringplanner.cli.main as cli, ringplanner_resources as data;"
        "cli.main(['solve', 'paper-ring']); print(cli.__file__, data.__file__)"
    )
    installed = {**os.environ, "PYTHONPATH": str(site)}
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=installed)
    assert b"Optimal" in said
    assert said.count(os.fsencode(site)) == 2
