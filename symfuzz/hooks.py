"""What an object asks of a layer above its own, such as how to draw itself."""

from __future__ import annotations

from pkgutil import resolve_name
from typing import Any

INSTALLED: dict[str, str] = {}  # each is "module:function", as `symfuzz/__init__.py` gives it


def hook(name: str, *args: Any, **keywords: Any) -> Any:
    return resolve_name(INSTALLED[name])(*args, **keywords)
