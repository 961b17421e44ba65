"""The interval of `nonnegative_rank` on the classic families, and how long it takes."""

import time

from families import matrix

import latticenmf_exact as lx

NAMES = [
    "rectangles:2/5,2/5",
    "rectangles:1/2,1/2",
    "rectangles:sqrt(2)-1,sqrt(2)-1",
    *(f"distance:{n}" for n in (6, 8, 9, 12, 13, 16, 17, 24, 25, 32)),
    "hexagon",
    "heptagon",
    "cube:4",
    "cuboctahedron",
    "24-cell",
    "disjointness:6",
    *(f"correlation:{n}" for n in (3, 4, 5)),
]
MOST_SIDES = 32
# A run this short is repeated, and the best time is taken.
SHORT_SECONDS, REPEATS = 1, 3


def timed(name):
    """The bounds, and the seconds that they take. The time includes finding the number field."""
    times = []
    while len(times) < REPEATS and min(times, default=0) < SHORT_SECONDS:
        a, start = matrix(name), time.perf_counter()
        found = lx.nonnegative_rank(a)
        times.append(time.perf_counter() - start)
    return found, min(times)


def interval(found):
    return str(found.lower) if found.is_settled else f"{found.lower} to {found.upper}"


def least_known_size(n):
    """That of the regular n-gon: ⌈n/2⌉ sides take two components fewer, down to the square."""
    return n if n <= 4 else least_known_size((n + 1) // 2) + 2


def classic_families():
    print("| Matrix | Rank | Our interval | Lower by | Upper by | Seconds |")
    print("|---|---|---|---|---|---|")
    for name in NAMES:
        found, seconds = timed(name)
        shown = f"`{name}`" if ":" in name else name
        methods = f"{found.lower_method} | {found.upper_method}"
        print(f"| {shown} | {found.rank} | {interval(found)} | {methods} | {seconds:.1f} |")


def regular_polygons():
    print("| Sides | Degree | Least size known | Our interval | `distance:N` | Seconds | Ratio |")
    print("|---|---|---|---|---|---|---|")
    for n in range(5, MOST_SIDES + 1):
        found, seconds = timed(f"polygon:{n}")
        peer, peer_seconds = timed(f"distance:{n}")
        certificate = found.certificate()
        lx.check_certificate(certificate)
        assert certificate["claims"]["lower-bound"]["bound"] == str(found.lower)
        degree = len(certificate["field"]["polynomial"]) - 1
        bounds = f"{least_known_size(n)} | {interval(found)} | {interval(peer)}"
        print(f"| {n} | {degree} | {bounds} | {seconds:.2f} | {seconds / peer_seconds:.1f} |")


def main():
    # The imports are not timed.
    lx.nonnegative_rank(matrix("heptagon"))
    lx.nonnegative_rank(matrix("polygon:6"))
    classic_families()
    print()
    regular_polygons()


if __name__ == "__main__":
    main()
