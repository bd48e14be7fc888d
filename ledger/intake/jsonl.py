"""Event files: JSON Lines."""

import json
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path

from ledger.errors import BadInput, Fault, Place
from ledger.intake.documents import Batch
from ledger.intake.text import read_lines


class _RepeatedKey(Exception):
    pass


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise _RepeatedKey(Counter(key for key, _ in pairs).most_common(1)[0][0])
    return fields


# NaN is let through as a Decimal so that the field which holds it can be named.
_DECODER = json.JSONDecoder(parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_object)


def read_files(paths: Iterable[Path]) -> Batch:
    batch = Batch()
    for path in paths:
        try:
            lines = read_lines(path)
        except BadInput as unreadable:
            batch.faults.extend(unreadable.faults)
            continue
        first = next((line.strip() for line in lines if line.strip()), None)
        if first in ("{", "[", "[{"):
            cause = "is one JSON document over many lines. Put each event on a line of its own"
            batch.faults.append(Fault(Place(str(path)), None, cause))
            continue
        for number, line in enumerate(lines, start=1):
            if line.strip():
                _read_line(batch, Place(str(path), number), line)
    return batch


def _read_line(batch: Batch, place: Place, line: str) -> None:
    try:
        document = _DECODER.decode(line)
    except _RepeatedKey as repeated:
        batch.faults.append(Fault(place, str(repeated), "is given twice"))
    except json.JSONDecodeError as error:
        batch.faults.append(Fault(place, None, f"is not JSON: {error.msg} (column {error.colno})"))
    except (RecursionError, ValueError, ArithmeticError):
        batch.faults.append(Fault(place, None, "is nested too deeply or holds an endless number"))
    else:
        batch.add(place, document)
