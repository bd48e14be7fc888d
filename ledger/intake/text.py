"""The one place where a user's file becomes text."""

import codecs
from pathlib import Path

from ledger.errors import BadInput, Fault, Place

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_lines(path: Path) -> list[str]:
    """UTF-8, or what a byte-order mark declares. A code page is never guessed."""
    try:
        raw = path.read_bytes()
    except OSError as error:
        raise BadInput(
            [Fault(Place(str(path)), None, f"cannot be read: {error.strerror}")]
        ) from None
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), "utf-8")
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        place = Place(str(path), raw.count(b"\n", 0, error.start) + 1)
        cause = f"is not {encoding.upper()} text (byte 0x{raw[error.start]:02X}). Save it as UTF-8"
        raise BadInput([Fault(place, None, cause)]) from None
    if text.startswith(("{\0", "\0{")):
        cause = "looks like UTF-16 with no byte-order mark. Save it as UTF-8"
        raise BadInput([Fault(Place(str(path)), None, cause)])
    # Not splitlines, which also breaks at characters that JSON allows inside a string.
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return [line.lstrip("\ufeff") for line in lines]  # Joined files have a mark in the middle.
