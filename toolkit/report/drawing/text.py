"""Labels and file names come from outside, and must stay text wherever they are shown."""

import html


def caption(label: object, width: int | None = None) -> str:
    """With control characters spelled out, and the middle left out beyond `width`."""
    text = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in str(label))
    if width is None or len(text) <= width:
        return text
    return f"{text[: width // 2]}…{text[-((width - 1) // 2) :]}"


def as_html(label: object) -> str:
    return html.escape(caption(label))
