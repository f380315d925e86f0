"""Which columns of a table hold the ends of an edge: by option, by name, or by what they hold.

The main evidence is that the two ends draw on the same labels, and other columns do not.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np

from toolkit.errors import InputError
from toolkit.read.tables.column_names import (
    WEIGHT_NAMES,
    clear_ends,
    name_key,
    twin_names,
    vague_ends,
)
from toolkit.read.tables.delimited import BLANKS, SAMPLE_ROWS, counts_rows, is_numeric, is_text
from toolkit.read.tables.headers import header_or_edge
from toolkit.read.tables.lookalikes import GIVE_COLUMNS, quoting
from toolkit.read.tables.sample import Sample, Values, is_decimal
from toolkit.read.text.cells import Cells
from toolkit.support.messages import listed, nearest, shown

Pair = tuple[int, int]

_ROW_NAMES = ("", "id", "index", "edge", "edgeid", "key", "no", "row", "unnamed0")
_AMOUNTS = (*WEIGHT_NAMES, "duration", "dur", "minutes", "hours", "days", "weeks")
_PLAIN = False, False, False  # the style of a word such as "likes"
_PLACES = ({"x", "y"}, {"lat", "lon"}, {"lat", "lng"}, {"latitude", "longitude"})


def end_columns(names: list[str] | None, body: Cells, sample: Sample) -> Pair:
    options = body.source.options
    if options.source_column is not None and options.target_column is not None:
        tail = _position(options.source_column, names or [], body)
        head = _position(options.target_column, names or [], body)
        if tail == head:
            raise body.source.error("--source-column and --target-column name the same column")
        return tail, head
    if names is None:
        return _unnamed_ends(body, sample)
    return clear_ends(names) or _likely_ends(names, body, sample)


def _position(wanted: str | int, names: list[str], body: Cells) -> int:
    text, width = str(wanted).strip(), max(len(names), body.width)
    if text.isdecimal() and len(text) < 9 and 1 <= int(text) <= width:
        return int(text) - 1
    for same in str.strip, str.casefold:
        matches = [at for at, name in enumerate(names) if same(name) == same(text)]
        if len(matches) == 1:
            return matches[0]
    hint = nearest(text, names) or f"; the columns are {listed(names) or f'1 to {width}'}"
    raise body.source.error(f"there is no single column {shown(text)}{hint}")


def _likely_ends(names: list[str], body: Cells, sample: Sample) -> Pair:
    """The ends under names that do not settle it."""
    keys = [name_key(name) for name in names]
    candidates = [at for at, key in enumerate(keys) if key not in (*_ROW_NAMES, *_AMOUNTS)]
    vague = vague_ends(names)
    if len(names) == 2:
        candidates, vague = [0, 1], vague and (0, 1)
    if vague and sorted(vague) == candidates[:2]:
        return vague
    pair = _guess(names, candidates, body)
    if pair is not None:
        _check_no_intervals([keys[at] for at in pair], pair, sample)
        are_places = len(names) > 2 and {keys[at] for at in pair} in _PLACES
        has_row_names = not names[0] and sample[0].kind == "text" != sample[pair[0]].kind
        if not (are_places or has_row_names or _are_no_ends(sample, pair) or _rival(sample, pair)):
            return (
                pair if len(candidates) == 2 and pair == (0, 1) else _announced(pair, names, body)
            )
    raise body.source.error(
        f"which of the columns {listed(names)} are the ends of an edge? "
        "Give --source-column and --target-column"
    )


def _check_no_intervals(keys: list[str], pair: Pair, sample: Sample) -> None:
    if keys != ["start", "end"] or not sample[0].is_key:
        return
    try:
        starts, ends = (np.array(sample[at].cells, dtype=float) for at in pair)
    except ValueError:
        return
    if (starts <= ends).all():
        columns = f"--source-column {pair[0] + 1} --target-column {pair[1] + 1}"
        cause = f"the rows may be intervals (--format intervals) or edges ({columns})"
        raise sample.rows.source.error(cause)


def _guess(names: list[str], candidates: list[int], body: Cells) -> Pair | None:
    if len(candidates) == 2:
        return candidates[0], candidates[1]
    texts = [at for at in candidates[:SAMPLE_ROWS] if not is_numeric(body, at)]
    guesses = [texts] if len(texts) == 2 else []
    guesses += [list(pair) for pair in (vague_ends(names), twin_names(names)) if pair]
    for pair in [*guesses, texts[:2], candidates[:2]]:
        if len(pair) == 2 and (
            pair == texts == candidates[:2] or np.isin(body.at(pair[0]), body.at(pair[1])).any()
        ):
            return pair[0], pair[1]
    return None


def _unnamed_ends(body: Cells, sample: Sample) -> Pair:
    """The first two columns, after one that numbers the rows, unless others are as likely."""
    first = int(is_text(body, 1) and is_text(body, 2) and counts_rows(body, 0))
    pair = first, first + 1
    if _are_triples(sample, first):
        pair = first, first + 2
        _check_first_triple(sample, first)
    elif rival := _rival(sample, pair) or _rival_by_place(sample, first):
        raise _two_readings(body, rival, pair)
    elif _are_no_ends(sample, pair):
        found = listed(body.row(0)[first : first + 2])
        cause = f"{found} do not look like the ends of an edge; if they are, {GIVE_COLUMNS}"
        raise body.source.error(cause, body.lines[0])
    return pair if pair == (0, 1) and body.width < 4 else _announced(pair, None, body)


def _are_triples(sample: Sample, first: int) -> bool:
    """Whether a few words, which are never vertices, stand between two columns of vertices."""
    if sample.rows.width < first + 3:
        return False
    tails, words, heads = (sample[first + offset] for offset in range(3))
    return (
        tails.kind == words.kind == heads.kind == "text"
        and all(sample[at].kind == "number" for at in sample.positions[first + 3 :])
        and tails.shared(heads) > 0 == words.shared(tails) + words.shared(heads)
        and 2 * len(words.distinct) <= len(words.cells)
        and len(words.distinct) < len(heads.distinct)
        and not any(word[0].isdigit() for word in words.distinct)  # scores
    )


def _check_first_triple(sample: Sample, first: int) -> None:
    """Refuse a first row that has no word in common with the others."""
    rows = sample.rows
    below = {cell for offset in range(3) for cell in sample[first + offset].cells[1:]}
    if rows.source.options.header is None and below.isdisjoint(rows.row(0)[first : first + 3]):
        raise header_or_edge(rows)


def _are_no_ends(sample: Sample, pair: Pair) -> bool:
    """Whether the columns hold dates, measures, flags, or one value for each name."""
    tails, heads = sample[pair[0]], sample[pair[1]]
    count, kinds = len(tails.cells), (tails.kind, heads.kind)
    if count > 4 and sample.rows.width > 3 and tails.distinct | heads.distinct <= {"0", "1"}:
        return True
    if tails.shared(heads):
        return False
    if "date" in kinds:
        return sample.rows.width > 2
    tail_measures, head_measures = (
        2 * sum(map(is_decimal, end.cells[:SAMPLE_ROWS])) > len(end.cells[:SAMPLE_ROWS])
        for end in (tails, heads)
    )
    if (tails.is_key and heads.is_key) if tail_measures else head_measures:
        whole = [{cell.removesuffix(".0") for cell in end.distinct} for end in (tails, heads)]
        return not whole[0] & whole[1]
    is_list_of_names = kinds == ("number", "text") and heads.is_key
    return count > 2 and tails.is_key and (kinds == ("text", "number") or is_list_of_names)


def _rival(sample: Sample, pair: Pair) -> Pair | None:
    """Two other columns of words that have as good a claim."""
    if sample.rows.width < 3:
        return None
    tails, heads = sample[pair[0]], sample[pair[1]]
    link = tails.shared(heads)
    texts = [at for at in sample.positions if sample[at].kind == "text"]
    for rival in combinations(texts, 2):
        outside = [sample[at] for at in rival if at not in pair]
        shared = sample[rival[0]].shared(sample[rival[1]])
        if not shared or not outside:
            continue
        if len(outside) == 1:  # a column that repeats an end, such as the winner, is no rival
            rows = zip(outside[0].cells, tails.cells, heads.cells, strict=True)
            third = {cell for cell, *ends in rows if cell not in ends}
            is_rival = 2 * len(third & (tails.distinct | heads.distinct)) >= max(link, 1)
        elif link:  # numbers may be scores, unless the words are their names
            named = set(zip(tails.cells, outside[0].cells, strict=True))
            is_rival = tails.kind == "number" and shared > 2 and len(named) > len(tails.distinct)
        else:
            is_rival = shared > 2 or not tails.kind == heads.kind == "text"
        if is_rival:
            return rival
    return None


def _rival_by_place(sample: Sample, first: int) -> Pair | None:
    """The third column with one of the first two, if the other may be a key or a relation."""
    if sample.rows.width < first + 3:
        return None
    one, two, three = (sample[first + offset] for offset in range(3))
    is_linked = one.shared(two) > 0
    if two.kind == three.kind == "number":
        return _numeric_rival(sample, first, is_linked=is_linked)
    if not is_linked and two.kind == "number" and three.kind == "text":  # a score, perhaps
        return (first, first + 2) if _style(one) == _style(three) else None
    if is_linked or two.kind != "text":
        return None
    if three.kind == "text":
        return None if _are_edge_labels(one, two, three) else (first, first + 2)
    is_relation = one.shared(three) or len(two.distinct) == 1 < len(two.cells)
    return (first, first + 2) if one.kind == three.kind and is_relation else None


def _are_edge_labels(one: Values, two: Values, three: Values) -> bool:
    """Whether the third column describes the edges, where the second might name a relation."""
    if 2 * len(three.distinct) <= len(two.distinct):
        return True
    if _style(one) == _style(two) and _style(one).isdisjoint(_style(three)):
        return _style(two) != {_PLAIN} or len(three.distinct) <= len(two.distinct)
    return _style(one).isdisjoint(_style(three)) and all(map(_has_digit, two.cells))


def _has_digit(word: str) -> bool:
    return any(map(str.isdigit, word))


def _numeric_rival(sample: Sample, first: int, *, is_linked: bool) -> Pair | None:
    """Small numbers meet by chance, so two columns must have most of theirs in common."""

    def agree(pair: Pair, fewest: int) -> bool:
        one, other = (sample[at] for at in pair)
        most = max(len(one.distinct), len(other.distinct))
        return not other.has_decimals and 2 * one.shared(other) >= max(most, 2 * fewest)

    next_two = first + 1, first + 2
    if is_linked:
        return next_two if agree(next_two, 1) and _numbers_edges(sample) else None
    if agree(next_two, 4 if sample[first].kind == "number" else 2):
        return next_two
    with_scores = [(at, at + 2) for at in (first, first + 1) if at + 3 < sample.rows.width]
    return next((pair for pair in with_scores if agree(pair, 3)), None)


def _numbers_edges(sample: Sample) -> bool:
    """Whether the first column counts the rows, past the vertices of the next two."""
    rows, tails, heads = sample[0].cells, sample[1], sample[2]
    if len(tails.distinct | heads.distinct) > len(rows) or not counts_rows(sample.rows, 0):
        return False
    if any(map(str.__eq__, tails.cells, heads.cells)):
        return False
    return len(rows) > 3 and (sample.rows.width > 3 or any(map(str.__eq__, rows, tails.cells)))


def _style(column: Values) -> set[tuple[bool, bool, bool]]:
    """How the words are made: of one letter, with a capital, with digits."""
    words = column.cells[:SAMPLE_ROWS]
    return {(len(w) == 1, w[:1].isupper(), _has_digit(w)) for w in words}


def _two_readings(body: Cells, *pairs: Pair) -> InputError:
    row = body.row(0) + [""] * max(map(max, pairs))
    readings = " or ".join(
        f"{shown(row[tail])} and {shown(row[head])} "
        f"(--source-column {tail + 1} --target-column {head + 1})"
        for tail, head in pairs
    )
    cause = f"the ends may be {readings}"
    if body.delimiter == BLANKS and is_text(body, 2):
        cause += f"; if the third word is part of a label, {quoting(body)}"
    sample = Sample(body)
    if sample[0].is_key and len({frozenset(_style(sample[at])) for at in sample.positions}) == 1:
        cause += "; for a vertex and its neighbours on each line, give --format adjlist"
    return body.source.error(cause, body.lines[0])


def _announced(ends: Pair, names: list[str] | None, body: Cells) -> Pair:
    chosen = " and ".join(shown(names[end]) if names else str(end + 1) for end in ends)
    body.source.remarks.append(f"took the columns {chosen} as the ends (see --source-column)")
    return ends
