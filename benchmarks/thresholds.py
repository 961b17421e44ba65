"""How long a whole family takes, against the nonnegative rank of one matrix in the same run."""

import time

import latticenmf_exact as lx

PEER = "distance:16"
FAMILIES = [
    ("rectangles:a,a", "0 < a <= 1", "nonnegative_rank"),
    ("hexagons:a", "a > 1", "nonnegative_rank"),
    ("laurberg:a", "0 < a < 1", "uniqueness"),
]
PEER_REPEATS = 5


def timed(call, *arguments):
    start = time.perf_counter()
    return call(*arguments), time.perf_counter() - start


def answer(matrix, where, question):
    return getattr(lx.Family(matrix, where), question)()


def main():
    # The imports are not timed.
    lx.nonnegative_rank(lx.gallery.example("distance:8"))
    lx.Family("1 a").factorize()
    peer = lx.gallery.example(PEER)
    peer_seconds = min(timed(lx.nonnegative_rank, peer)[1] for _ in range(PEER_REPEATS))
    print(f"| Family | Question | Thresholds | Seconds | Times `{PEER}` |")
    print("|---|---|---|---|---|")
    for name, where, question in FAMILIES:
        cases, seconds = timed(answer, lx.gallery.example(name), where, question)
        thresholds = ", ".join(f"`{x}`" for x in cases.breakpoints)
        figures = f"{seconds:.1f} | {seconds / peer_seconds:.0f}"
        print(f"| `{name}` | `{question}` | {thresholds} | {figures} |")


if __name__ == "__main__":
    main()
