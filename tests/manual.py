"""The fenced blocks of the README and of every page in docs/."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
_FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
_PROMPTS = {">>> ": "python", "$ ": "console", "? ": "gp", "sage: ": "sage"}
_LABELS = {"pycon": "python", "bash": "sh", "shell": "sh", "": "text"}


class Block(NamedTuple):
    place: str
    language: str
    text: str

    def __str__(self):
        return self.place

    def exchanges(self, prompt):
        """Each line that is typed, with the output shown below it."""
        before, *parts = re.split(f"^{re.escape(prompt)}", self.text, flags=re.MULTILINE)
        assert not before, f"{self.place} must begin with the prompt {prompt!r}"
        return [tuple(part.split("\n", 1)) for part in parts]


def blocks(*languages):
    """All of them, or those in these languages. A prompt tells more than a label."""
    found = []
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))):
        source = page.read_text("utf-8")
        for fence in _FENCE.finditer(source):
            indent, label, body = fence.groups()
            text = re.sub(f"^{indent}", "", body, flags=re.MULTILINE)
            prompted = (name for prompt, name in _PROMPTS.items() if text.startswith(prompt))
            line = source.count("\n", 0, fence.start()) + 1
            language = next(prompted, _LABELS.get(label, label))
            found.append(Block(f"{page.name}:{line}", language, text))
    return [block for block in found if not languages or block.language in languages]
