#!/usr/bin/env python3
"""Makes input/data/land-10m.bin from Natural Earth's 1:10m land, as the npm package world-atlas has it.

    npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
    scripts/make_land.py package/land-10m.json input/data/land-10m.bin

No point is dropped or moved. The file is four little-endian doubles (the size of a step in
longitude and latitude, then the origin), followed by rings up to its end. A ring is its number of
points, 1 for a hole or else 0, and the steps east and north to each point from the one before (to
the first, from the origin). All are zigzag LEB128 integers. Rings are open, and one that crosses
the 180th meridian runs on past it.
"""

import json
import struct
import sys
from itertools import accumulate, pairwise
from pathlib import Path

Point = tuple[int, int]


def varint(number: int) -> bytes:
    rest = 2 * number if number >= 0 else -2 * number - 1
    out = bytearray()
    while rest >= 0x80:
        out.append(rest & 0x7F | 0x80)
        rest >>= 7
    return bytes([*out, rest])


def ring_points(arcs: list[list[Point]], indices: list[int]) -> list[Point]:
    points: list[Point] = []
    for index in indices:
        steps = arcs[index if index >= 0 else ~index]
        arc = list(accumulate(steps, lambda a, b: (a[0] + b[0], a[1] + b[1])))
        points += arc if index >= 0 else arc[::-1]
    return points


def ring_steps(points: list[Point], turn: int) -> list[Point]:
    """The first point, then the steps to the others, each the short way round the globe."""
    steps = [((b[0] - a[0] + turn // 2) % turn - turn // 2, b[1] - a[1]) for a, b in pairwise(points)]
    steps = [step for step in steps if step != (0, 0)]
    circles_the_pole = sum(east for east, _ in steps) != 0
    return [points[0], *(steps if circles_the_pole else steps[:-1])]


def main(source: Path, target: Path) -> None:
    topology = json.loads(source.read_text(encoding="utf-8"))
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    out = bytearray(struct.pack("<4d", *scale, *origin))
    for polygon in topology["objects"]["land"]["geometries"][0]["arcs"]:
        for number, indices in enumerate(polygon):
            steps = ring_steps(ring_points(topology["arcs"], indices), round(360 / scale[0]))
            out += varint(len(steps)) + varint(min(number, 1))
            out += b"".join(varint(east) + varint(north) for east, north in steps)
    target.write_bytes(out)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
