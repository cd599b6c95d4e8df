"""Numbers as they are typed into fields and cells."""

from ringplanner.domain import validation as valid
from ringplanner.files.tables.quantities import PLAIN, Measure, parse_quantity

SECONDS = Measure("60 or 5 min", {"s": 1.0, "sec": 1.0, "min": 60.0, "h": 3600.0})
TERAHERTZ = Measure("191.325 or 193.1 THz", {"thz": 1.0, "ghz": 1e-3})


def quantity(text: str, measure: Measure = PLAIN, decimal: str | None = None) -> float:
    """A number of zero or more, in the measure's own unit.

    The window itself writes a decimal point, so only a comma can leave doubt, as in "1,200".
    """
    return parse_quantity(text, measure, decimal or (None if "," in text else "point"))


def positive(text: str, measure: Measure = PLAIN) -> float:
    """A number above zero."""
    return valid.quantity(quantity(text, measure), "")


def whole(text: str, least: int = 0, most: int = 2**31 - 1) -> int:
    """A whole number."""
    digits = text.strip()
    is_plain = digits.isascii() and digits.isdigit() and len(digits) < 20
    return valid.whole_number(int(digits) if is_plain else quantity(text), "", least, most)
