"""What a column must hold, as a field of a Pydantic model declares it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

from pydantic import BaseModel, GetJsonSchemaHandler, TypeAdapter
from pydantic.fields import FieldInfo

ANY_TABLE = "*"  # what an extra column serves, if it needs no other beside it


@dataclass(frozen=True)
class Reads:
    """Annotates a field with how its column may be written."""

    synonyms: tuple[str, ...] = ()
    rare_names: tuple[str, ...] = ()  # taken only when no column has its name or a synonym
    tallies: bool = False  # a count of fish, without which each row is one fish
    label: bool = False  # names, not numbers
    plus_groups: bool = False  # 10+
    ranges: bool = False  # 20-22
    keeps_gaps: bool = False  # the estimator is shown a missing value, as NaN, so that it does not assume a zero
    may_lack: bool = False  # a row is still of use without this value
    unless_it_has: str | None = None  # a row needs this value, unless it has one in that column
    sorts_only: bool = False  # it only sorts rows into classes, so 60+ is as good as 60
    instead_of: str | None = None  # it is not looked for in a table that has that column
    serves: str | None = None  # an extra, taken beside that column only if it is of use and can be read

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        names = [*self.synonyms, *self.rare_names]
        return {**handler(schema), **({"x-synonyms": names} if names else {})}


@dataclass(frozen=True)
class Column:
    name: str
    field: FieldInfo
    meaning: str = ""

    @cached_property
    def reads(self) -> Reads:
        return next((item for item in self.field.metadata if isinstance(item, Reads)), Reads())

    @property
    def required(self) -> bool:
        return self.field.is_required()

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, *self.reads.synonyms, *self.reads.rare_names)

    def without_limits(self) -> "Column":
        """The same column, taking any number."""
        return Column(self.name, FieldInfo.from_annotated_attribute(Annotated[float | None, self.reads], None))  # type: ignore[arg-type]

    @cached_property
    def validator(self) -> TypeAdapter[list[Any]]:
        """Validates many values at once, which is far quicker than a model for each row."""
        return TypeAdapter(list[Annotated[self.field.annotation, *self.field.metadata, None]])  # type: ignore[name-defined]

    @cached_property
    def numeric(self) -> bool:
        schema = self.validator.json_schema()["items"]
        return not self.reads.label and any(part.get("type") == "number" for part in schema.get("anyOf", [schema]))


def columns_of(model: type[BaseModel], meanings: Mapping[str, str] | None = None) -> dict[str, Column]:
    return {name: Column(name, field, (meanings or {}).get(name, "")) for name, field in model.model_fields.items()}
