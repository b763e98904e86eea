"""Text that is safe to show on a terminal."""

_CONTROLS = [*range(0x20), *range(0x7F, 0xA0)]
_ESCAPES = {code: f"\\x{code:02x}" for code in _CONTROLS if chr(code) not in "\n\t"}


def printable(text: object) -> str:
    """Spell out control characters, so that a name from a user's file cannot drive the terminal."""
    return str(text).translate(_ESCAPES).encode(errors="backslashreplace").decode()
