"""Whether the output that a page shows is what a command printed."""
import re
from typing import Any

NUMBER = re.compile(r"([-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
# Fewer decimals than this are a parameter's or a label's, and must be exact.
COMPUTED_DECIMALS = 4
# The program's last digit may be off by one, and so may the page's.
LAST_DIGIT_SLACK = 2.001
# An error estimate varies with the processor and the libraries, and the digits printed with it.
ESTIMATE_SLACK = 1000
DIGITS_SLACK = 3


def decimals(number: str) -> int:
    return len(number.partition(".")[2])


def same_number(shown: str, printed: str) -> bool:
    if "e" in shown:
        return 0 <= float(printed) <= ESTIMATE_SLACK * float(shown)
    if decimals(shown) < COMPUTED_DECIMALS:
        return float(shown) == float(printed)
    places = min(decimals(shown), max(decimals(printed), decimals(shown) - DIGITS_SLACK))
    return abs(float(shown) - float(printed)) <= LAST_DIGIT_SLACK * 10.0**-places


def has_line(printed: str, shown: str) -> bool:
    parts = NUMBER.split(" ".join(shown.split()))
    words = [re.escape(part).replace(re.escape("..."), ".*?") for part in parts[::2]]
    # The guards keep a number from matching a part of a longer one.
    unsigned = rf"(?<![-+\d.]){NUMBER.pattern}(?!\d)"
    signed = rf"(?=[-+]){NUMBER.pattern}(?!\d)"
    regex = words[0] + "".join((signed if number[0] in "-+" else unsigned) + word
                               for number, word in zip(parts[1::2], words[1:]))
    return any(all(map(same_number, parts[1::2], found.groups()))
               for found in re.finditer(regex, " ".join(printed.split())))


def missing_line(printed: str, shown: str) -> str | None:
    """The first line shown that was not printed after those before it."""
    remaining = iter(printed.splitlines())
    for line in shown.splitlines():
        if line.strip() not in ("", "...") and not any(has_line(each, line) for each in remaining):
            return line
    return None


def has_json(printed: Any, shown: Any) -> bool:
    """Whether `shown` is `printed`, but for keys, last items and digits that it leaves out."""
    if isinstance(shown, dict):
        return isinstance(printed, dict) and all(
            key in printed and has_json(printed[key], value) for key, value in shown.items())
    if isinstance(shown, list):
        return (isinstance(printed, list) and len(shown) <= len(printed)
                and all(map(has_json, printed, shown)))
    if isinstance(shown, float) and isinstance(printed, (int, float)):
        return same_number(repr(shown), f"{printed:.30f}")
    return bool(shown == printed)
