"""`ringplanner compare`."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from ringplanner.analysis.inspection import Inspection
from ringplanner.analysis.studies.side_by_side import side_by_side
from ringplanner.cli.console import note, say
from ringplanner.cli.exit_codes import ExitCode
from ringplanner.cli.text_table import say_table
from ringplanner.domain.errors import InputError
from ringplanner.files.plan_file import PLAN_FORMAT, checked_plan, read_plan
from ringplanner.files.project_file import read_project
from ringplanner.files.result_folder import PLAN_FILE, SCENARIO_FILE
from ringplanner.files.scenario_file import read_scenario
from ringplanner.files.source import located, read_json
from ringplanner.files.studies.tables import side_by_side_table

_PLAN_HELP = "a result folder or its plan.json, a project, or PROJECT#NAME for one of its plans"


def add_parser(subparsers: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    """Add the command."""
    parser = subparsers.add_parser(
        "compare",
        help="show two plans side by side",
        description="Check two plans, which may be of different scenarios, and compare them.",
    )
    parser.add_argument("left", metavar="A", help=_PLAN_HELP)
    parser.add_argument("right", metavar="B", help="the same, for the other plan")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Print the figures of both plans, and what qualifies them."""
    plans = {"A": _inspect(args.left), "B": _inspect(args.right)}
    say(f"A: {args.left}\nB: {args.right}\n")
    say_table(side_by_side_table(side_by_side(*plans.values()), *plans), right=(1, 2, 3))
    for name, inspection in plans.items():
        for text in filter(None, (inspection.plan.reason, *inspection.plan.notes)):
            say(f"Note on {name}: {text}")
    return ExitCode.DONE


def _inspect(source: str) -> Inspection:
    file, mark, name = source.partition("#")
    if not mark or os.path.exists(source):  # noqa: PTH110 (Path raises for a long name)
        file, name = source, ""
    path = Path(file, PLAN_FILE) if os.path.isdir(file) else Path(file)  # noqa: PTH112
    if PLAN_FORMAT.matches(read_json(path, on_note=lambda text: None)):
        scenario = read_scenario(path.with_name(SCENARIO_FILE), on_note=note)
        plan = read_plan(path, scenario, on_note=note)
        with located(path):
            return Inspection(scenario, checked_plan(scenario, plan))
    project = read_project(path, on_note=note)
    named = {kept.name: kept for kept in project.plans}
    kept = named.get(name) if name else project.current_plan
    if kept is None:
        cause = f'It has no plan named "{name}".' if name else "It shows no plan."
        known = ", ".join(f'"{each}"' for each in named)
        raise InputError(cause, f"Add # and one of {known}." if named else "Solve it first.", file)
    return Inspection(kept.scenario, kept.plan)
