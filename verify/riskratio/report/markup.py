"""Elements of HTML, SVG and MathML. Whatever is not already `Markup` is escaped."""

from markupsafe import Markup, escape


def as_text(item: object) -> Markup:
    """Escape an item for the page.

    Control and direction marks are spelled out, so that text from a file cannot disguise itself.
    """
    if isinstance(item, Markup):
        return item
    text = str(item)
    return escape(
        text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    )


def tag(name: str, *children: object, **attributes: object) -> Markup:
    """
    >>> str(tag("text", "a < b", class_="label", x=1.25))
    '<text class="label" x="1.2">a &lt; b</text>'
    """
    pairs = ""
    for key, value in attributes.items():
        text = f"{value:.1f}" if isinstance(value, float) else as_text(value)
        pairs += f' {key.rstrip("_").replace("_", "-")}="{text}"'
    return Markup(f"<{name}{pairs}>{''.join(map(as_text, children))}</{name}>")


def unchecked(text: object) -> Markup:
    """Text from a file that nothing has checked, such as a title, in a style of its own."""
    return tag("span", text, class_="unchecked") if text else Markup()
