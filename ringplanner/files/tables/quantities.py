"""Numbers as people type them: "2,5", "1 200", "100G", "1.2 Tb/s", "80 km"."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from ringplanner.domain import validation as valid
from ringplanner.domain.errors import InputError
from ringplanner.files.tables.reading import Question, Reading, Topic
from ringplanner.files.wording import quoted

Cell = str | float
"""Text, or a number that a workbook stores as one."""


@dataclass(frozen=True)
class Measure:
    """A kind of quantity, and the factor that turns each spelling of a unit into our unit."""

    examples: str
    factors: Mapping[str, float]

    def factor_in(self, text: str) -> float | None:
        """The factor of the unit named in a header or title, such as "Traffic (Mb/s)"."""
        lower = unicodedata.normalize("NFKC", text).casefold()
        lower = re.sub(r"(?<=[a-z])[ _]?(?:/|[ _]per[ _])[ _]?s(?:ec|econd)?\b", "/s", lower)
        bracketed = re.findall(r"[(\[]\s*(\w)\s*[)\]]|[ _](\w)$", lower)
        words = [word for word in re.findall(r"[a-z/]+", lower) if len(word) > 1]
        for word in (*words, *("".join(letter) for letter in bracketed)):
            if word in self.factors:
                return self.factors[word]
        return None


_PER_SECOND = ("b/s", "bps", "bit/s", "bits/s", "bit/sec", "b/sec", "bitps")
RATE = Measure(
    "100, 100G or 1.2 Tb/s",
    {
        **dict.fromkeys(_PER_SECOND, 1e-9),
        **{
            prefix + suffix: factor
            for prefix, factor in (("k", 1e-6), ("m", 1e-3), ("g", 1.0), ("t", 1e3))
            for suffix in ("", "b", "bs", "bit", "bits", *_PER_SECOND)
        },
        **dict.fromkeys(("ge", "gbe", "gige"), 1.0),
    },
)
LENGTH = Measure(
    "80 or 80.5 km",
    {
        **dict.fromkeys(("km", "kms", "kilometres", "kilometers"), 1.0),
        **dict.fromkeys(("m", "metres", "meters"), 1e-3),
        **dict.fromkeys(("mi", "mile", "miles"), 1.609344),
    },
)
WIDTH = Measure("37.5 or 50 GHz", {"hz": 1e-9, "mhz": 1e-3, "ghz": 1.0, "thz": 1e3})
BAUD = Measure("28 or 64 GBd", {"mbd": 1e-3, "mbaud": 1e-3, "g": 1.0, "gbd": 1.0, "gbaud": 1.0})
MONEY = Measure("1 or 2500", dict.fromkeys(("$", "€", "£", "¥", "eur", "usd", "gbp", "chf"), 1.0))
PLAIN = Measure("1 or 1.5", {})

RATE_UNITS = {"Gb/s": 1.0, "Mb/s": 1e-3, "Tb/s": 1e3, "kb/s": 1e-6, "b/s": 1e-9}

_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9][0-9., ']*)(?P<exponent>e[-+]?[0-9]{1,3})?"
    r" ?(?P<unit>[a-z][a-z/ ]*|[$€£¥])?"
)
_NOT_FINITE = {"nan": math.nan, "inf": math.inf, "infinity": math.inf, "∞": math.inf}
_LOOKALIKES = str.maketrans("−–’\u2032", "--''")
_LONGEST_NUMBER = 60
# For each decimal mark: plain digits, or groups of three (or India's two) with one separator.
_DIGITS = {
    name: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other} '])"
        rf"(?:[0-9]{{3}}(?P=gap)|[0-9]{{2}},)*[0-9]{{3}})(?:[{mark}](?P<fraction>[0-9]*))?"
    )
    for name, mark, other in (("point", ".", ","), ("comma", ",", "."))
}


class NumberReader:
    """Reads the numbers of one table.

    "1,200" alone may be 1200 or 1.2. Another of `cells`, such as "2,5", can settle which; if none
    does, the user is asked. `likely_point` says that the file itself suggests a decimal point.
    """

    def __init__(
        self, reading: Reading, cells: Iterable[Cell] = (), *, likely_point: bool = False
    ) -> None:
        self._reading = reading
        self._cells = cells
        self._likely_point = likely_point
        self._mark = ""

    def number(self, cell: Cell, measure: Measure, factor: float = 1.0) -> float:
        """The value of `cell` in our unit. `factor` is for a cell that names no unit."""
        if not isinstance(cell, str):
            return _scaled(cell, factor)
        text = _tidy(cell)
        if (word := text.lstrip("+-")) in _NOT_FINITE:
            return _NOT_FINITE[word]
        values, unit = _split(text)
        if not values or (unit and unit not in measure.factors):
            raise _not_a_number(cell, measure)
        mark = self._settle(cell, values) if len(set(values.values())) > 1 else next(iter(values))
        return _scaled(values[mark], measure.factors[unit] if unit else factor)

    def positive(self, cell: Cell, measure: Measure, factor: float = 1.0) -> float:
        """Like `number`, for a value that must be finite and above zero."""
        return valid.quantity(self.number(cell, measure, factor), "")

    def _settle(self, cell: str, values: Mapping[str, float]) -> str:
        if not self._mark:
            file = self._reading.file
            question = Question(
                Topic.DECIMAL,
                file,
                f'"{cell.strip()}" can be read in two ways.',
                {mark: f"{value:g} (decimal {mark})" for mark, value in values.items()},
                self._evident_mark(),
            )
            self._mark = self._reading.ask(question)
            self._reading.note(
                f'"{cell.strip()}" is read as {values[self._mark]:g}: '
                f"the decimal mark is taken to be a {self._mark}."
            )
        return self._mark

    def _evident_mark(self) -> str | None:
        texts = {_tidy(cell) for cell in self._cells if isinstance(cell, str)}
        marks = {mark for text in texts if len(found := _split(text)[0]) == 1 for mark in found}
        if len(marks) == 1:
            return marks.pop()
        if self._likely_point and not marks and not any("," in text for text in texts):
            return "point"
        return None


def parse_quantity(text: str, measure: Measure, decimal: str | None = None) -> float:
    """One typed value in our unit: finite, and zero or more.

    `decimal` is "point" or "comma", for text such as "1,200", which without it raises
    AmbiguityError.
    """
    reading = Reading({(Topic.DECIMAL, ""): decimal} if decimal else None)
    return valid.quantity(NumberReader(reading).number(text, measure), "", zero_allowed=True)


def ask_numbers(reading: Reading, questions: list[Question], measure: Measure) -> list[float]:
    """The answers to `questions`, each a number above zero."""
    numbers = []
    for question, answer in zip(questions, reading.ask_all(questions), strict=True):
        try:
            values = _split(_tidy(answer))[0]
            if "," in answer and len(set(values.values())) > 1:
                either = " or ".join(f"{value:g}" for value in values.values())
                raise InputError(f'"{answer}" can be read in two ways.', f"Enter {either}.")
            numbers.append(valid.quantity(parse_quantity(answer, measure, "point"), ""))
        except InputError as error:
            topic = question.topic.replace("-", " ")
            raise error.within(f'the {topic} of "{question.subject}"') from None
    return numbers


def ask_rate_factor(reading: Reading, header: str = "") -> float:
    """Gb/s in one unit of traffic that names no bit rate. Its `header` may name something else."""
    choices = {unit: unit for unit in RATE_UNITS}
    other = re.search(r"[(\[]([^()\[\]]*[^\W\d][^()\[\]]*)[)\]]", header[:100])
    fault = f"is in {quoted([other[1]])}, which is no bit rate" if other else "has no unit"
    text, default = f"The traffic {fault}.", None if other else "Gb/s"
    unit = reading.ask(Question(Topic.TRAFFIC_UNIT, reading.file, text, choices, default))
    reading.note(f"The traffic {fault}, and is read as {unit}.")
    return RATE_UNITS[unit]


def parse_degrees(cell: Cell) -> float:
    """A latitude or longitude, such as "51,5", "0.13° W" or 51°30'26"N."""
    if not isinstance(cell, str):
        return cell
    number = r"([0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
    match = re.fullmatch(
        rf"([-+]?){number}(e[-+]?[0-9]+)?"
        rf"(?:[°o](?:{number}'(?:{number}(?:\"|''))?)?)?([nsew]?)",
        _tidy(cell)[:_LONGEST_NUMBER].replace(",", ".").replace(" ", ""),
    )
    if not match:
        raise InputError(f"{quoted([cell])} is not a coordinate.", "Enter degrees, such as 51.5.")
    sign, degrees, exponent, minutes, seconds, side = match.groups()
    value = (
        float(degrees + (exponent or "")) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
    )
    return -value if sign == "-" or side in ("s", "w") else value


def is_number(cell: Cell, measure: Measure) -> bool:
    """Whether `cell` is written as a quantity of this kind."""
    if not isinstance(cell, str):
        return True
    values, unit = _split(_tidy(cell))
    return bool(values) and (not unit or unit in measure.factors)


def has_unit(cell: Cell) -> bool:
    """Whether the number in `cell` is followed by a unit."""
    return isinstance(cell, str) and bool(_split(_tidy(cell))[1])


@lru_cache(maxsize=1024)
def _tidy(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    return " ".join(plain.casefold().split()).removeprefix("'")


@lru_cache(maxsize=1024)
def _split(text: str) -> tuple[Mapping[str, float], str]:
    """The value of `text` under each decimal mark that fits it, and its unit."""
    if text.startswith(tuple("$€£¥")):
        text = text[1:].strip() + text[0]
    match = _NUMBER.fullmatch(text) if len(text) <= _LONGEST_NUMBER else None
    if not match:
        return {}, ""
    values = {}
    for mark, pattern in _DIGITS.items():
        digits = pattern.fullmatch(match["digits"].strip())
        if digits and not (digits["gap"] and match["exponent"]):
            whole = re.sub("[^0-9]", "", digits["whole"])
            fraction = digits["fraction"] or "0"
            values[mark] = float(f"{match['sign']}{whole}.{fraction}{match['exponent'] or ''}")
    return values, (match["unit"] or "").replace(" ", "")


def _scaled(value: float, factor: float) -> float:
    # Rounding keeps 1.1 Tb/s from becoming 1100.0000000000002, which a 1100 Gb/s mode can't carry.
    return value if factor == 1 else float(f"{value * factor:.14g}")


def _not_a_number(cell: str, measure: Measure) -> InputError:
    if not cell.strip():
        return InputError("The cell is empty.", f"Enter a number such as {measure.examples}.")
    if cell.startswith("="):
        return InputError(
            f"The formula {quoted([cell])} has no saved result.",
            "Open the file in a spreadsheet program and save it again, or enter the number.",
        )
    if re.match(r"\d{4}-\d\d-\d\d|\d\d?[-. ]+[A-Z][a-zä]{2}\.?$", cell):
        return InputError(
            f"{quoted([cell])} is a date, which spreadsheet programs make of numbers such as 2.5.",
            "Format the cell as a number and enter it again.",
        )
    return InputError(f"{quoted([cell])} is not a number.", f"Enter one like {measure.examples}.")
