"""What a running solve tells its observer."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from ringplanner.domain.plan import Plan


class Stage(StrEnum):
    """What the solver is working on, in words fit to show."""

    PREPARING = "preparing"
    DESIGNING = "designing"
    PLACING = "placing"
    CLOSING_GAP = "closing the gap"
    TIE_BREAK = "breaking ties"
    DONE = "done"


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The state of a solve, sent at each change and at least four times a second.

    `plan` is the best checked plan so far, if any, and `improved` says that it is new.
    `bound` is the best lower bound on the first objective. `log` holds the lines that HiGHS
    wrote since the last report.
    """

    stage: Stage
    seconds: float
    plan: Plan | None
    bound: float
    improved: bool = False
    log: str = ""


class Stop(Protocol):
    """Anything that can ask a solve to end, such as a `threading.Event`."""

    def is_set(self) -> bool:
        """Whether to end now and return the best plan so far."""
        ...
