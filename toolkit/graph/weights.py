"""Weights: from text or Python numbers to exact fractions, and from those to small integers."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from polytime.graph import MAX_TOTAL_WEIGHT, IntArray, ints
from toolkit.errors import InputError
from toolkit.graph.columns import Column
from toolkit.support import limits
from toolkit.support.messages import shown

Exact = int | Fraction

RELATIVE_TOLERANCE = Fraction(1, 10**9)

_LARGEST = 10**limits.MAX_WEIGHT_EXPONENT
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# The minus sign, and the full-width digits and marks of East Asian keyboards.
_LOOKALIKES = {0x2212: "-"} | {ord(char) + 0xFEE0: char for char in "0123456789+-.,"}
_WITH_UNIT = re.compile(r"([$€£¥]?) ?([+-]?[\d.,]{0,99}\d) ?([$€£¥%]|[^\W\d_]{1,12}|)")
_OTHER_MARK = {".": ",", ",": "."}
# By decimal mark: a number whose thousands are set off by the other mark, a space or a quote.
_GROUPED = {
    mark: re.compile(
        rf"[+-]?[1-9]\d{{0,2}}([{other} '\u2019\xa0\u202f])\d{{3}}(\1\d{{3}})*([{mark}]\d*)?"
    )
    for mark, other in _OTHER_MARK.items()
}


@dataclass(frozen=True, eq=False)
class ExactNumbers:
    """Number i is `numerators[i] / denominator`. The array may hold Python integers."""

    numerators: NDArray[Any]
    denominator: int = 1

    def __getitem__(self, index: int) -> Exact:
        return self._over(int(self.numerators[index]))

    def total(self, indices: ArrayLike) -> Exact:
        return self._over(int(self.numerators[ints(indices)].sum()))

    def _over(self, numerator: int) -> Exact:
        whole, rest = divmod(numerator, self.denominator)
        return Fraction(numerator, self.denominator) if rest else whole


def parse_column(
    column: Column, describe: Callable[[int], str], file: str | None = None
) -> ExactNumbers:
    """The column as exact numbers. `describe(row)` names a value, to begin an error message."""
    values, codes = column.used()
    if column.lines is not None and (bare := _without_unit(values)):  # typed into a file
        values, column = bare, replace(column, values=bare, codes=codes)
    mark = column.decimal or _decimal_mark(values, column.likely_decimal)
    ratios: list[tuple[int, int]] = []
    try:
        for value in values:
            ratios.append(exact_ratio(value, mark))
    except ValueError as error:
        # Values are not in the order of their rows, so look for the first row at fault.
        row, cause = int(np.argmax(codes == len(ratios))), error
        for earlier in range(row):
            try:
                exact_ratio(column[earlier], mark)
            except ValueError as earlier_error:
                row, cause = earlier, earlier_error
                break
        raise InputError(f"{describe(row)} {cause}", file, column.line(row)) from None
    common = 1
    for denominator in {denominator for _, denominator in ratios}:
        common = math.lcm(common, denominator)
        if common.bit_length() > limits.MAX_DENOMINATOR_BITS:
            raise InputError("the weights have too many denominators; give them as floats", file)
    numerators = np.array([top * (common // bottom) for top, bottom in ratios], dtype=object)
    return ExactNumbers(numerators[codes], common)


def _without_unit(values: Sequence[Any]) -> list[str] | None:
    """The numbers of texts such as "1 day" and "5 days", if all have one and the same unit."""
    numbers, units = [], set()
    for value in values:
        found = _WITH_UNIT.fullmatch(value) if isinstance(value, str) else None
        if not found or not (unit := found[1] + found[3]):
            return None
        numbers.append(found[2])
        units.add(unit.removesuffix("s") if len(unit) > 2 else unit)
    return numbers if len(units) == 1 else None


def exact_ratio(value: Any, mark: str | None = ".") -> tuple[int, int]:
    """Numerator and denominator of a number. A float stands for its shortest decimal form.

    `mark` is the decimal mark of text, or None if it is unknown. The message of the ValueError
    continues a sentence about the value.
    """
    if isinstance(value, str):
        if len(value) < 19 and value.isdecimal():
            return int(value), 1
        return _text_ratio(value.strip(), mark)
    if value is None:
        raise ValueError("is missing")
    if isinstance(value, int | np.bool_):
        ratio = int(value), 1
    elif isinstance(value, Rational):
        ratio = int(value.numerator), int(value.denominator)
    elif isinstance(value, float | Decimal | Real):
        return _text_ratio(str(value), ".")
    else:
        raise ValueError(f"is {shown(value)}, not a number")
    if abs(ratio[0]) > _LARGEST * ratio[1]:
        raise ValueError(f"is beyond the limit of 1e{limits.MAX_WEIGHT_EXPONENT}")
    return ratio


def _text_ratio(text: str, mark: str | None) -> tuple[int, int]:
    if not text:
        raise ValueError("is empty")
    if len(text) > limits.MAX_NUMBER_LENGTH:
        raise ValueError(f"is longer than the limit of {limits.MAX_NUMBER_LENGTH} characters")
    if mark is None and ("." in text or "," in text):
        raise ValueError(
            f"is {shown(text)}, which may have decimals or thousands; "
            "give the decimal mark with --decimal . or --decimal ,"
        )
    plain = text if mark == "." and _NUMBER.fullmatch(text) else _plain(text, mark or ".")
    if plain is None:
        hint = f" with the decimal mark {mark!r} (see --decimal)" if is_number(text) else ""
        if text[0] + text[-1] == "()" and is_number(text[1:-1]):
            hint = "; brackets may or may not make it negative, so write it with its sign"
        raise ValueError(f"is {shown(text)}, not a finite number{hint}")
    try:
        number = Decimal(plain)
    except InvalidOperation:  # an exponent of twenty digits
        number = Decimal("inf")
    if number.is_zero():
        return 0, 1
    low, high = limits.MIN_WEIGHT_EXPONENT, limits.MAX_WEIGHT_EXPONENT
    if not number.is_finite() or (
        not low <= number.adjusted() < high and number.copy_abs() != _LARGEST
    ):
        raise ValueError(f"is {shown(text)}, outside the limits of 1e{low} to 1e{high}")
    return number.as_integer_ratio()


def _plain(text: str, mark: str) -> str | None:
    """A typed number as Python writes it, or None if it is not one with this decimal mark."""
    if not text.isascii():
        text = text.translate(_LOOKALIKES)
    if text.endswith("-") and text[:1].isdigit():  # as accounting systems write it
        text = "-" + text[:-1]
    if grouped := _GROUPED[mark].fullmatch(text):
        text = text.replace(grouped[1], "")
    if _OTHER_MARK[mark] in text:
        return None
    text = text.replace(",", ".")
    return text if _NUMBER.fullmatch(text) else None


def is_number(text: str) -> bool:
    """Whether text is a number with either decimal mark."""
    return bool(_NUMBER.fullmatch(text) or _plain(text, ".") or _plain(text, ","))


def _decimal_mark(values: Sequence[Any], likely: str) -> str | None:
    """The mark that some value requires; None if all are like "1,234" and that is in doubt."""
    in_doubt = False
    for text in values:
        if isinstance(text, str) and ("." in text or "," in text):
            marks = [mark for mark in ".," if _plain(text.strip(), mark)]
            if len(marks) == 1:
                return marks[0]
            in_doubt |= bool(marks) and likely not in text
    return None if in_doubt else likely


def plain_values(column: Column) -> list[Any]:
    """The column with its text turned into ints and floats, if all of that text is numbers."""
    values, codes = column.used()
    mark = column.decimal or _decimal_mark(values, column.likely_decimal)

    def convert(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        if not value:
            return None
        top, bottom = exact_ratio(value, mark)
        return top if bottom == 1 else top / bottom

    try:
        converted = [convert(value) for value in values]
    except ValueError:
        return list(column)
    return [converted[code] for code in codes.tolist()]


def plain_text(column: Column) -> list[Any]:
    """The column with typed numbers such as "1.234,5" rewritten as Python would read them."""
    mark = column.decimal or _decimal_mark(column.used()[0], column.likely_decimal)
    if column.decimal == "." or mark is None:
        return list(column)
    return [_plain(text, mark) or text for text in column]


def plain_records(columns: Mapping[str, Column], count: int) -> list[dict[str, Any]]:
    """For each row, the attributes that it has."""
    records: list[dict[str, Any]] = [{} for _ in range(count)]
    for name, column in columns.items():
        for record, value in zip(records, plain_values(column), strict=True):
            if value is not None:
                record[name] = value
    return records


def scale_exactly(numbers: ExactNumbers) -> tuple[IntArray, Fraction] | None:
    """The smallest integers in these proportions and their unit, or None if they do not fit."""
    divisor = math.gcd(*numbers.numerators.tolist()) or 1
    if np.abs(numbers.numerators).sum() // divisor > MAX_TOTAL_WEIGHT:
        return None
    return ints(numbers.numerators // divisor), Fraction(divisor, numbers.denominator)


def scale_by_rounding(numbers: ExactNumbers, terms: int) -> tuple[IntArray, Fraction, Fraction]:
    """Rounded integers, their unit, and the tolerance for sums of at most `terms` of them.

    Such a sum is off by at most terms * unit / 2. The tolerance is twice that, because both the
    path returned and the true best one may be misjudged.
    """
    total = Fraction(np.abs(numbers.numerators).sum(), numbers.denominator)
    coarsest = total * RELATIVE_TOLERANCE / terms
    exponent = math.floor(math.log10(coarsest.numerator) - math.log10(coarsest.denominator))
    step = Fraction(10) ** (exponent - 2)
    unit = (coarsest // step - 1) * step  # just below it, with three digits
    top, bottom = (unit * numbers.denominator).as_integer_ratio()
    return ints((numbers.numerators * (2 * bottom) + top) // (2 * top)), unit, unit * terms
