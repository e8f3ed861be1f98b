"""Prints the areas of some shapes."""
from math import pi as π


def area(shape, /, *, scale=1.0):
    match shape:
        case ("circle", radius) if radius >= 0:
            size = π * radius ** 2
        case {"width": width, "height": height, **rest}:
            size = width * height
        case _:
            raise ValueError(f"unknown shape: {shape!r}")
    return size * \
        scale


shapes = [
    ("circle", 1),  # Line ends in brackets mean nothing.
    {"width": 2, "height": 0x10},
]
match = [size for shape in shapes if (size := area(shape)) > 1]
print(*match, sep="\n")
