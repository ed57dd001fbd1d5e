"""An item of a batch, as users hold it. Its result is rebuilt from its line when first wanted."""

from __future__ import annotations

import json
from typing import Any

from jordan_fast.api.stored import Integer, stored_result
from jordan_fast.fields.field import Field
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.storage import reduction


class BatchItem:
    """`status` is "ok", with a `result`; or else "error" or "timeout", with a `message`."""

    def __init__(self, name: Any, status: str, line: bytes) -> None:
        self.name, self.status, self._line = name, status, line

    @cached_property
    def result(self) -> Any:
        if self.status != "ok":
            return None
        return stored_result(json.loads(self._line, parse_int=Integer))

    @property
    def message(self) -> str | None:
        return None if self.status == "ok" else str(json.loads(self._line)["message"])

    @property
    def field(self) -> Field | None:
        return None if self.result is None else self.result.field

    def __repr__(self) -> str:
        detail = repr(self.result) if self.message is None else f"{self.message:.200}"
        return f"<BatchItem {self.name!r:.60} {self.status}: {detail}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("batch item", self.name, self.status, self._line)

    @classmethod
    def _from_state(cls, name: Any, status: str, line: bytes) -> BatchItem:
        return cls(name, status, line)
