"""An estimator's docstring is the one description of its arguments and estimates.

The catalog, the OpenAPI spec, the command's help and the reference page are all made from it. The arguments that
several estimators share are described once, in `glossary`, and `documented` writes them in.
"""

import inspect
import re
import textwrap
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from estimators.arguments.glossary import COMMON

Function = TypeVar("Function", bound=Callable[..., Any])

_HEADING = re.compile(r"^(\w+)\n-{3,}\n", re.MULTILINE)
_ITEM = re.compile(r"^(\S.*)\n((?: +.*\n?)+)", re.MULTILINE)
_ORDER = ("Parameters", "Returns", "Estimates", "Examples")


def documented(
    *shared: Mapping[str, str], estimates: Mapping[str, str] | None = None
) -> Callable[[Function], Function]:
    """Completes the sections Parameters and Estimates. What the docstring says itself comes before what is shared."""

    def complete(function: Function) -> Function:
        opening, sections = _split(function)
        meanings = dict(COMMON)
        for each in (*reversed(shared), _items(sections.get("Parameters", ""))):
            meanings |= each
        names = inspect.signature(function).parameters
        sections["Parameters"] = _written({name: meanings.get(name, "") for name in names})
        sections["Estimates"] = _written({**(estimates or {}), **_items(sections.get("Estimates", ""))})
        parts = (f"{title}\n{'-' * len(title)}\n{sections[title]}" for title in _ORDER if title in sections)
        function.__doc__ = "\n\n".join([opening, *parts])
        return function

    return complete


def meanings_in(function: Callable[..., Any], section: str) -> dict[str, str]:
    """Each name under Parameters or Estimates, with its description."""
    return _items(_split(function)[1].get(section, ""))


def _split(function: Callable[..., Any]) -> tuple[str, dict[str, str]]:
    opening, *rest = (part.strip("\n") for part in _HEADING.split(inspect.cleandoc(function.__doc__ or "")))
    return opening, dict(zip(rest[::2], rest[1::2], strict=True))


def _items(text: str) -> dict[str, str]:
    return {name: " ".join(meaning.split()) for name, meaning in _ITEM.findall(text)}


def _written(items: Mapping[str, str]) -> str:
    wrapper = textwrap.TextWrapper(100, "    ", "    ", break_long_words=False, break_on_hyphens=False)
    return "\n".join(f"{name}\n{wrapper.fill(meaning)}" for name, meaning in items.items())
