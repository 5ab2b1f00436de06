"""What a job of the compiled part returns."""
from typing import TypedDict


class Sheet(TypedDict):
    theory: str
    columns: dict[str, list[int | float | str | None]]
    conventions: dict[str, str]
    notes: list[str]


class FieldBuffers(TypedDict):
    row: int
    r: bytearray
    chi: bytearray
    values: dict[str, bytearray]
    errors: dict[str, bytearray]
    horizon_radius: float
    error: float


class Outcome(TypedDict):
    results: Sheet
    warnings: list[str]
    findings: list[tuple[str, bool, bool]]  # The text, whether it failed, and whether it fell short
    fits: str
    fields: list[FieldBuffers]
    diagnostics: Sheet | None
