import ast
import importlib
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="about Linux")


@pytest.fixture
def dev(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return importlib.import_module("dev")


@pytest.fixture
def commands(dev, monkeypatch):
    """The commands that would be run, none of which is."""
    run = []
    monkeypatch.setattr(dev, "call", lambda command: run.append(command) or 0)
    monkeypatch.setattr(subprocess, "call", lambda command, **_: run.append(command) or 0)
    monkeypatch.setattr(dev.environment, "create", lambda: "python")
    return run


@pytest.fixture
def bare_debian(dev, monkeypatch):
    system = dev.system_packages
    monkeypatch.setattr(system, "_loads", lambda name: name != "libxcb-cursor.so.0")
    monkeypatch.setattr(system, "_has_font", lambda: True)
    monkeypatch.setattr(system.shutil, "which", lambda name: name == "apt-get")
    return system


def test_the_lock_pins_every_dependency_and_names_no_place():
    lock = (ROOT / "packaging" / "lock.txt").read_text()
    pins = re.findall(r"^([\w.-]+)==(\S+)", lock, re.MULTILINE)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for group in (project["dependencies"], *project["optional-dependencies"].values()):
        for wanted in map(Requirement, group):
            versions = [version for name, version in pins if name == canonicalize_name(wanted.name)]
            assert versions or wanted.name == "ringplanner", "run: python packaging/dev.py lock"
            assert all(version in wanted.specifier for version in versions)
    assert "://" not in lock


@pytest.mark.parametrize("script", ["dev", "environment", "system_packages"])
def test_an_old_python_can_read_the_scripts(script):
    source = (ROOT / "packaging" / f"{script}.py").read_text("utf-8")
    assert ast.parse(source, feature_version=(3, 8)).body


def test_dependencies_are_installed_once_and_again_when_they_change(
    dev, commands, monkeypatch, tmp_path
):
    monkeypatch.setattr(dev.environment, "VENV", tmp_path)
    dev.environment.prepare("dev")
    once = len(commands)
    assert any(".[dev]" in command and "packaging/lock.txt" in command for command in commands)
    dev.environment.prepare("dev")
    dev.environment.prepare()
    assert len(commands) == once
    monkeypatch.setattr(dev.environment, "_fingerprint", lambda: "another")
    dev.environment.prepare()
    assert len(commands) == 2 * once


@linux_only
def test_without_a_display_run_says_so_and_solves(dev, commands, monkeypatch, capsys):
    monkeypatch.setattr(dev.environment, "prepare", lambda: "python")
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    assert dev.main(["run"]) == 0
    assert "no display" in capsys.readouterr().out
    assert commands[0][2:5] == ["ringplanner", "solve", "paper-ring"]


@linux_only
def test_root_gets_missing_libraries_installed(bare_debian, commands, monkeypatch):
    monkeypatch.setattr(bare_debian, "_is_root", lambda: True)
    bare_debian.require_qt(window=False)
    assert commands == []
    bare_debian.require_qt(window=True)
    assert (commands[-1][1], commands[-1][-1]) == ("install", "libxcb-cursor0")


@linux_only
def test_others_get_the_command(bare_debian, commands, monkeypatch):
    monkeypatch.setattr(bare_debian, "_is_root", lambda: False)
    with pytest.raises(bare_debian.SetupError, match="sudo apt-get install libxcb-cursor0"):
        bare_debian.require_qt(window=True)
    assert commands == []
