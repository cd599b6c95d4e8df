"""Run, test or bundle ringplanner from a checkout, with nothing installed but Python.

  run [FILE]       open the window; with no display, solve an example on the command line
  cli ARGUMENT...  run the ringplanner command
  test [ARG...]    ruff, mypy, import-linter and all tests; with arguments, only pytest with those
  bundle           build the desktop bundle into dist/
  lock [ARG...]    pin the dependencies of pyproject.toml again (--upgrade for the newest)

Each makes or updates the environment in .venv first.
"""

# These scripts keep to the syntax of Python 3.8, so that an old Python can say that it is too old.
from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Callable

import environment
import system_packages
from environment import LOCK, ROOT, SetupError


def run(arguments: list[str]) -> int:
    """Open the window, or do without it."""
    python = environment.prepare()
    if has_display():
        system_packages.require_qt(window=True)
        return call([python, "-m", "ringplanner_ui", *arguments])
    print("There is no display for the window, so this is solved on the command line.\n")
    out = [] if "--out" in arguments else ["--out", str(ROOT / "build" / "plan")]
    return call([python, "-m", "ringplanner", "solve", *(arguments or ["paper-ring"]), *out])


def cli(arguments: list[str]) -> int:
    """Run the command line."""
    return call([environment.prepare(), "-m", "ringplanner", *arguments])


def test(arguments: list[str]) -> int:
    """Run every check, also after one has failed."""
    python = environment.prepare("dev")
    system_packages.require_qt(window=False)
    os.chdir(ROOT)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    if arguments:
        return call([python, "-m", "pytest", *arguments])
    checks = {
        "ruff check": [python, "-m", "ruff", "check"],
        "ruff format": [python, "-m", "ruff", "format", "--check"],
        "mypy": [python, "-m", "mypy"],
        "mypy on packaging": [python, "-m", "mypy", "packaging"],
        "import-linter": [environment.program("lint-imports")],
        "pytest": [python, "-m", "pytest", "-q", "-n", "2", "--dist", "loadfile"],
    }
    failed = []
    for name, command in checks.items():
        print(f"\n== {name}")
        if call(command):
            failed.append(name)
    if failed:
        print(f"\nFailed: {', '.join(failed)}")
    return 1 if failed else 0


def bundle(arguments: list[str]) -> int:
    """Build the desktop bundle."""
    python = environment.prepare("bundle")
    system_packages.require_qt(window=True)  # PyInstaller copies these libraries into it.
    system_packages.require_binutils()
    return call([python, str(ROOT / "packaging" / "build_bundle.py"), *arguments])


def lock(arguments: list[str]) -> int:
    """Pin every dependency, for Linux, macOS and Windows at once."""
    python = environment.create()
    os.chdir(ROOT)
    options = ["--universal", "--all-extras", "--python-version", "3.11", "--quiet"]
    options += ["--custom-compile-command", "python packaging/dev.py lock"]
    options += ["--annotation-style", "line", "--output-file", str(LOCK), *arguments]
    return call([python, "-m", "pip", "install", "--quiet", "uv"]) or call(
        [python, "-m", "uv", "pip", "compile", "pyproject.toml", *options]
    )


def has_display() -> bool:
    """Whether a window could be shown."""
    if any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY")):
        return True
    return sys.platform in ("win32", "darwin") and "SSH_CONNECTION" not in os.environ


def call(command: list[str]) -> int:
    """Run a command and return its exit code. Ctrl-C is the command's to handle."""
    sys.stdout.flush()
    process = subprocess.Popen(command)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue


COMMANDS: dict[str, Callable[[list[str]], int]] = {
    command.__name__: command for command in (run, cli, test, bundle, lock)
}


def main(argv: list[str]) -> int:
    """Run the command that `argv` names."""
    if not argv or argv[0] not in COMMANDS:
        print(__doc__)
        return 0 if argv in (["-h"], ["--help"]) else 2
    try:
        return COMMANDS[argv[0]](argv[1:])
    except SetupError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
