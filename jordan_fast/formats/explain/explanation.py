"""A worked solution, as users hold it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from jordan_fast.fields.field import Field
from jordan_fast.linalg.steps import Item, Shown, Step
from jordan_fast.runtime.storage import reduction

from .text import as_text
from .typeset import as_latex, as_markdown

TITLES = {
    "faddeev": "The Jordan form by Faddeev's recurrence",
    "kernels": "The Jordan form by kernels and box diagrams",
    "elementary": "The Jordan form by elementary transformations",
    "smith": "The Jordan form by invariant factors",
}


@dataclass(frozen=True, repr=False)
class Explanation:
    """The steps that `method` took. It iterates over them, and `str()` tells them."""

    method: str
    field: Field
    n: int
    steps: tuple[Step, ...]

    def __iter__(self) -> Iterator[Step]:
        return iter(self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def __getitem__(self, index: int) -> Step:
        return self.steps[index]

    def __str__(self) -> str:
        return as_text(TITLES[self.method], self.steps)

    def to_markdown(self) -> str:
        """With formulas between dollar signs, as Jupyter and GitHub render them."""
        return as_markdown(TITLES[self.method], self.steps)

    def to_latex(self, standalone: bool = True) -> str:
        """A whole document, or else a body that needs the packages amsmath and graphicx."""
        return as_latex(TITLES[self.method], self.steps, standalone)

    def _repr_markdown_(self) -> str:
        return self.to_markdown()

    def __repr__(self) -> str:
        size = f"{self.n}x{self.n} matrix over {self.field}"
        return f"<Explanation of method {self.method!r} on a {size}, {len(self)} steps>"

    def _plain(self) -> list[dict[str, Any]]:
        """The steps as built-in objects, for JSON and for pickles."""

        def content(item: Item) -> Any:
            return [m._asdict() for m in item.content] if item.kind == "matrices" else item.content

        return [
            {
                "title": step.title,
                "items": [{"kind": item.kind, "content": content(item)} for item in step.items],
                "data": step.data,
            }
            for step in self.steps
        ]

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("explanation", self.method, self.field, self.n, self._plain())

    @classmethod
    def _from_state(cls, method: str, field: Field, n: int, plain: list[Any]) -> Explanation:
        def item(kind: str, content: Any) -> Item:
            return Item(kind, tuple(Shown(**m) for m in content) if kind == "matrices" else content)

        steps = [Step(s["title"], [item(**i) for i in s["items"]], s["data"]) for s in plain]
        return cls(method, field, n, tuple(steps))
