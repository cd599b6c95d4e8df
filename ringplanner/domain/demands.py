"""Traffic."""

from dataclasses import dataclass

from ringplanner.domain import validation as valid
from ringplanner.domain.errors import InputError


@dataclass(frozen=True)
class Demand:
    """Traffic in one direction, which is never split."""

    source: str
    target: str
    gbps: float

    def __post_init__(self) -> None:
        valid.name(self.source, "source")
        valid.name(self.target, "target")
        valid.store(self, gbps=valid.quantity(self.gbps, "gbps"))
        if self.source == self.target:
            raise InputError(
                f'The demand goes from "{self.source}" to itself.',
                "Name two different sites, or remove it.",
            )

    def __str__(self) -> str:
        return f"{self.source} → {self.target} ({self.gbps:g} Gb/s)"
