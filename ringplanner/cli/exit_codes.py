"""What the command line tells the program that ran it."""

from enum import IntEnum

from ringplanner.domain.plan import Status


class ExitCode(IntEnum):
    """Scripts rely on these numbers."""

    DONE = 0
    BROKEN_RULE = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    NO_PLAN = 4
    FAULT = 70  # in ringplanner itself; EX_SOFTWARE of sysexits.h
    INTERRUPTED = 130


BY_STATUS = {
    Status.OPTIMAL: ExitCode.DONE,
    Status.FEASIBLE: ExitCode.DONE,
    Status.PARTIAL: ExitCode.INFEASIBLE,
    Status.INFEASIBLE: ExitCode.INFEASIBLE,
    Status.NO_PLAN: ExitCode.NO_PLAN,
}
