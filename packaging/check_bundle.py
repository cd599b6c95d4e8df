"""Show that the bundle works away from the checkout: `python packaging/check_bundle.py [FOLDER]`.

It copies the bundle into a temporary folder and uses both programs with an empty environment. The
window runs on a virtual screen and is worked by keys. This needs Linux, Xvfb and xdotool.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import system_packages
from environment import ROOT, SetupError

COST_OF_THE_EXAMPLE = "140.8"
PATIENCE_S = 60


class Trial:
    """A copy of the bundle, in a home folder of its own."""

    def __init__(self, bundle: Path, home: Path) -> None:
        self.home = home
        self.bundle = Path(shutil.copytree(bundle, home / "an application", symlinks=True))
        self.environment = {"HOME": str(home), "PATH": os.defpath, "LANG": "C.UTF-8"}

    def run(self, *command: str | Path, **settings: str) -> str:
        """What a command prints; it has to succeed."""
        environment = self.environment | settings
        return subprocess.check_output(
            command, cwd=self.home, env=environment, text=True, timeout=3 * PATIENCE_S
        )

    def ringplanner(self, arguments: str, **settings: str) -> str:
        """What the command line prints."""
        return self.run(self.bundle / "ringplanner", *arguments.split(), **settings)

    @contextmanager
    def running(self, *command: str | Path) -> Iterator[subprocess.Popen[str]]:
        """A process that is ended afterwards."""
        with subprocess.Popen(
            command, cwd=self.home, env=self.environment, stdout=subprocess.PIPE, text=True
        ) as process:
            try:
                yield process
            finally:
                process.terminate()


def command_line_exports(trial: Trial) -> None:
    """The command line solves the example, exports it, and reads its own workbook."""
    trial.ringplanner("solve paper-ring --out cli --workbook --report html --report pdf")
    trial.ringplanner("verify paper-ring cli/plan.json --traffic cli/plan.xlsx --sheet Demands")
    _require(_stated_cost(trial.home / "cli") == COST_OF_THE_EXAMPLE, "The cost is wrong.")
    _require((trial.home / "cli/plan.pdf").read_bytes().startswith(b"%PDF"), "There is no PDF.")
    _require(b"<img" in (trial.home / "cli/plan.html").read_bytes(), "The report has no drawing.")


def solver_processes_work(trial: Trial) -> None:
    """HiGHS proves an optimum in a solver process."""
    trial.ringplanner("solve paper-two-baud-rates --out highs")
    plan = json.loads((trial.home / "highs/plan.json").read_bytes())
    _require((plan["status"], plan["transceiver_cost"]) == ("optimal", 26.4), "It is not proven.")


def search_is_compiled(trial: Trial) -> None:
    """The search loads as it was compiled for the bundle."""
    log = trial.ringplanner("--compile-search", NUMBA_DEBUG_CACHE="1")
    _require("data loaded" in log and "data saved" not in log, "It was compiled again.")


def window_exports(trial: Trial) -> None:
    """The window solves the example with F5 and exports it with Ctrl+E."""
    folder = trial.home / "window"
    folder.mkdir()
    trial.ringplanner("examples paper-ring --out example.json")
    with trial.running("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24") as screen:
        assert screen.stdout
        trial.environment["DISPLAY"] = f":{screen.stdout.readline().strip()}"
        with trial.running(trial.bundle / "ringplanner-gui", "example.json"):
            _press(trial, "ringplanner$", "F5")
            deadline = time.monotonic() + PATIENCE_S
            while not _window(trial, "^Export CSV"):  # The key does nothing until there is a plan.
                _require(time.monotonic() < deadline, "The window found no plan.")
                _press(trial, "ringplanner$", "ctrl+e")
            _press(trial, "^Export CSV", "ctrl+a")
            trial.run("xdotool", "type", folder)
            trial.run("xdotool", "sleep", "1", "key", "Return")
            _wait((folder / "bill_of_materials.csv").exists)
    _require(_stated_cost(folder) == COST_OF_THE_EXAMPLE, "The cost is wrong.")


def menu_entry_is_made(trial: Trial) -> None:
    """The desktop entry points to the bundle, wherever that is."""
    trial.run(trial.bundle / "add-to-menu.sh")
    entry = (trial.home / ".local/share/applications/ringplanner.desktop").read_text()
    _require(f'Exec="{trial.bundle}/ringplanner-gui"' in entry, "It points elsewhere.")


def _window(trial: Trial, title: str) -> str:
    try:
        return trial.run("xdotool", "search", "--onlyvisible", "--name", title).split()[0]
    except subprocess.CalledProcessError:
        return ""


def _press(trial: Trial, title: str, key: str) -> None:
    _wait(lambda: _window(trial, title))
    trial.run(
        "xdotool", "windowfocus", _window(trial, title), "sleep", "2", "key", key, "sleep", "2"
    )


def _wait(is_ready: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not is_ready():
        _require(time.monotonic() < deadline, "The window did not get there in time.")
        time.sleep(0.2)


def _stated_cost(folder: Path) -> str:
    with (folder / "summary.csv").open(encoding="utf-8-sig", newline="") as stream:
        return {row["Item"]: row["Value"] for row in csv.DictReader(stream)}["Transceiver cost"]


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise SetupError(fault)


def main(bundle: Path) -> None:
    """Run each check, and stop at the first that fails."""
    _require(bundle.is_dir(), "There is no bundle. Build it with: python packaging/dev.py bundle")
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        system_packages.require(["xvfb", "xdotool"], "The check needs a virtual screen")
    checks = (command_line_exports, solver_processes_work, search_is_compiled, window_exports)
    with tempfile.TemporaryDirectory() as home:
        trial = Trial(bundle, Path(home).resolve())
        for check in (*checks, menu_entry_is_made):
            print(check.__doc__, flush=True)
            check(trial)
    print("The bundle passed every check.")


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "dist" / "ringplanner")
    except (SetupError, subprocess.SubprocessError) as error:
        sys.exit(f"Failed: {error}")
