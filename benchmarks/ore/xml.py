"""Writing ORE's XML, and the names that its files share."""

from collections.abc import Iterable

from benchmarks.case import Json

BANK = "BANK"
CALENDAR = "NullCalendar"


def xml(tag: str, /, *children: object, **leaves: object) -> str:
    """Return an element: `tag` may carry attributes, each keyword becomes a child."""
    body = [*map(str, children), *(xml(name, value) for name, value in leaves.items())]
    return f"<{tag}>{''.join(body)}</{tag.split()[0]}>"


def each(tag: str, values: Iterable[object]) -> str:
    return "".join(xml(tag, value) for value in values)


def parameters(values: Json) -> str:
    return "".join(xml(f'Parameter name="{name}"', value) for name, value in values.items())


def index_name(ccy: str, months: int) -> str:
    return f"{ccy}-FLOAT-{months}M"
