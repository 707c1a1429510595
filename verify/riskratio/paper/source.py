"""A TeX source: its printed text, its lines and its labels. Nothing is run."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from pathlib import Path

from riskratio.errors import InputError, located
from riskratio.files import decode_text, read_limited

MAX_BYTES = 2_000_000

# Each is blanked out, so that all else keeps its place.
_UNPRINTED = re.compile(
    r"(?P<escape>\\[\\%])|\\url\{[^{}]*\}|\\href\{[^{}]*\}|%[^\n]*"
    r"|\\begin\{comment\}.*?(?:\\end\{comment\}|\Z)|\\iffalse\b.*?(?:\\fi\b|\\else\b|\Z)|\\end\{document\}.*",
    re.DOTALL,
)
_STRUCTURE = re.compile(r"\\(?:(begin|end|label)\s*\{([^{}]*)\}|((?:sub)*)section\b|(chapter)\b)")
_INPUT = re.compile(r"\\(?:input|include|subfile)\s*\{([^{}]*)\}")


@dataclass(frozen=True)
class Label:
    """The lines of what a label names, with a proof that follows it, and the lines of its section."""

    lines: range
    section: range


class Source:
    def __init__(self, text: str) -> None:
        self._written = text
        self.text = _UNPRINTED.sub(lambda m: m["escape"] or re.sub(r"[^\n]", "~", m[0]), text)
        self._starts = [0, *(match.end() for match in re.finditer("\n", text))]
        self.length = self.line(len(text.rstrip()))
        self.inputs: list[str] = _INPUT.findall(self.text)
        # Each heading's line and depth, and each label's line and environment.
        self._headings: list[tuple[int, int]] = []
        self._labels: dict[str, tuple[int, list[int] | None]] = {}
        self._read_structure()

    def line(self, position: int) -> int:
        return bisect_right(self._starts, position)

    def context(self, start: int, end: int) -> str:
        """A stretch of the source, with a little of its line on each side."""
        before, after = self._written[max(0, start - 24) : start], self._written[end : end + 24]
        stretch = before.rpartition("\n")[2] + self._written[start:end] + after.partition("\n")[0]
        return " ".join(stretch.split())

    def label(self, name: str) -> Label | None:
        if name not in self._labels:
            return None
        line, span = self._labels[name]
        return Label(range(span[0], span[1] + 1) if span else self._under(line, 2), self._under(line, 0))

    def statement(self, name: str) -> range | None:
        """The characters of the theorem or the like that has this label, without its proof."""
        line, span = self._labels.get(name, (0, None))
        if span is None:
            return None
        labelled = self.text.index(f"{{{name}}}", self._starts[line - 1])
        opened: list[int] = []
        for match in _STRUCTURE.finditer(self.text):
            if match[1] == "begin":
                opened.append(match.end())
            elif match[1] == "end" and opened and (start := opened.pop()) <= labelled < match.start():
                return range(start, match.start())
        return None

    def _under(self, line: int, deepest: int) -> range:
        above = (heading for heading in self._headings if heading[0] <= line and heading[1] <= deepest)
        start, depth = max(above, default=(1, deepest))
        ends = (at for at, other in self._headings if at > line and other <= depth)
        return range(start, next(ends, self.length + 1))

    def _read_structure(self) -> None:
        spans: list[list[int]] = []
        latest: list[int] | None = None
        for match in _STRUCTURE.finditer(self.text):
            command, name, line = match[1], match[2], self.line(match.start())
            if command is None:
                self._headings.append((line, 0 if match[4] else len(match[3]) // 3))
                latest = None
            elif command == "label":
                self._labels[name] = line, spans[-1] if spans else None
            elif command == "begin" and name != "document":
                # A proof extends the statement that it follows.
                spans.append(latest if name == "proof" and latest else [line, self.length])
                latest = None
                if name == "abstract":
                    self._labels.setdefault(name, (line, spans[-1]))
            elif spans:
                latest = spans.pop()
                latest[1] = line


def read_source(path: Path) -> Source:
    with located(str(path)):
        text = decode_text(read_limited(path, MAX_BYTES), lenient=True)
    if "\0" in text or text.startswith("%PDF"):
        raise InputError(f"{path}: this is not text; give the paper's TeX source, saved as UTF-8")
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    return Source(text)
