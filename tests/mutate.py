"""Mutates the two checkers and `verify` with cosmic-ray, and lists the mutants that survive.

Running pytest for each would take hours. So the tests run once, and every call that they make to
these three is recorded. A mutant is killed when it changes the verdict on some call; a changed
message does not count. harmless_mutants.txt lists the survivors that cannot accept anything false,
with the reason.

Names on the command line, such as `check_rank.Field`, limit the run to those functions and classes.
"""

import ast
import copy
import re
import signal
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import pytest
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

from latticenmf_exact._certificates import check_factorization, check_rank
from latticenmf_exact._errors import VerificationError
from latticenmf_exact._factors import verify

TESTS = [
    "tests/certificates",
    "tests/api/test_stored.py",
    "tests/method/test_method.py",
    "tests/rank/test_covers.py",
]
HARMLESS = Path(__file__).with_name("harmless_mutants.txt")

# These read the file and write the verdict, so no recorded call reaches them.
SCRIPT_FUNCTIONS = {"load", "_without_repeats", "_write", "main"}
# Whatever these return or refuse, nothing false is accepted: they only propose, or limit a size.
UNTRUSTED_FUNCTIONS = {"_newton_cuts", "_is_worth_dividing", "_expect_short", "_expect_short_ends"}
# Code that sets a limit on size, or counts a tree's steps against one. It only ever refuses.
LIMIT = re.compile(r"MAX_\w+ = |steps -?= |steps >= 0$")

# The checkers share their section on number fields, as a test shows. It is mutated in check_rank.
SHARED_SECTION = re.compile(r"# Numbers of a real number field\..*?(?=# Reading\.)", re.DOTALL)

# Both are chosen to keep a run to minutes. A call whose arguments print longer is not recorded,
# and a mutant that takes more processor time on one call counts as killed.
LONGEST_CALL = 20_000
MOST_SECONDS = 2


class Target:
    """A module to mutate, and the calls that the tests make to its entry point."""

    def __init__(self, module, entry):
        self.module, self.entry = module, entry
        self.function = getattr(module, entry)
        self.path = Path(module.__file__)
        self.source = self.path.read_text(encoding="utf-8")
        self.lines = self.source.splitlines(keepends=True)
        self.tree = ast.parse(self.source)
        self.calls = {}  # The arguments, by their repr.
        self.verdicts = []  # Pairs of arguments and the verdict of the unchanged code.

    def skipped_lines(self):
        """The numbers of the lines that are mutated in another module."""
        if self.module is not check_factorization:
            return range(0)
        first, last = SHARED_SECTION.search(self.source).span()
        return range(self.source.count("\n", 0, first) + 1, self.source.count("\n", 0, last) + 1)

    def statements(self):
        """The slice of lines of each top-level statement. Parsing one alone saves much time."""
        for node in self.tree.body:
            first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
            yield slice(first - 1, node.end_lineno)

    def record_calls(self):
        """Put a recording function wherever the package has imported the entry point."""

        def recording(*arguments):
            key = repr(arguments)
            if len(key) < LONGEST_CALL and key not in self.calls:
                self.calls[key] = copy.deepcopy(arguments)
            return self.function(*arguments)

        for name, user in list(sys.modules.items()):
            if name.startswith("latticenmf_exact") and vars(user).get(self.entry) is self.function:
                setattr(user, self.entry, recording)

    def find_verdicts(self):
        """Run the calls again, now that no test has a limit or a helper patched."""
        shortest_first = [self.calls[key] for key in sorted(self.calls, key=len)]
        self.verdicts = [(call, verdict(self.function, call)) for call in shortest_first]
        # Accepted calls first, since most mutants refuse those.
        self.verdicts.sort(key=lambda pair: pair[1] == "refused")


TARGETS = [
    Target(check_factorization, "check"),
    Target(check_rank, "check"),
    Target(verify, "verify"),
]


def verdict(function, arguments):
    """What the call returns, or else "refused" or "crashed"."""
    try:
        return function(*arguments)
    except VerificationError:
        return "refused"
    except Exception as error:
        # Each mutant of a checker defines these classes anew.
        is_refusal = type(error).__name__ in ("RejectedError", "MalformedError")
        return "refused" if is_refusal else "crashed"


def unmutated_parts(tree):
    """The nodes that play no part in a verdict on parsed JSON, or only limit its size."""
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            if node.name in SCRIPT_FUNCTIONS | UNTRUSTED_FUNCTIONS:
                yield node
            yield from filter(None, [node.returns, *node.decorator_list, *node.args.defaults])
        elif isinstance(node, ast.arg | ast.AnnAssign) and node.annotation:
            yield node.annotation
        elif isinstance(node, ast.Call) and ast.unparse(node.func) == "enumerate":
            yield from node.args[1:]  # Messages count from 1.
        elif is_inert(node):
            yield node


def is_inert(node):
    """Whether this is a message, a zip's guard, the start of the script, or a limit."""
    if isinstance(node, ast.keyword):
        return node.arg == "strict"
    if isinstance(node, ast.If):
        return ast.unparse(node.test) == "__name__ == '__main__'"
    if isinstance(node, ast.Compare | ast.Assign | ast.AugAssign):
        return bool(LIMIT.match(ast.unparse(node)))
    return isinstance(node, ast.JoinedStr)


def mutations(source):
    """Each as cosmic-ray's operator, which of its occurrences is meant, and the line of that."""
    spans = [
        ((node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset))
        for node in unmutated_parts(ast.parse(source))
    ]
    nodes = list(ast_nodes(get_ast(source)))
    for name in operator_names():
        operator = get_operator(name)
        # On small integers, `is` only imitates `==`.
        if operator.arguments() or name.endswith(("_Is", "_IsNot")):
            continue
        starts = (start for node in nodes for start, _ in operator().mutation_positions(node))
        for occurrence, start in enumerate(starts):
            if not any(first <= start < last for first, last in spans):
                line, _ = start
                yield name, occurrence, line


def place(target, line):
    """The module's name, with that of the function or class which holds this line."""
    for node in target.tree.body:
        if hasattr(node, "name") and node.lineno <= line <= node.end_lineno:
            return f"{target.path.stem}.{node.name}"
    return target.path.stem


def give_up(_, frame):
    """Stop a mutant. The signal repeats, so it may come when this file's code runs again."""
    if frame.f_globals is not globals():
        raise TimeoutError


def survivor(job):
    """The place and text of the mutated line, or None if some recorded call notices it."""
    index, statement, name, occurrence, line = job
    target = TARGETS[index]
    lines = target.lines.copy()
    lines[statement] = [mutate_code("".join(lines[statement]), get_operator(name)(), occurrence)]
    source = "".join(lines)
    namespace = {"__name__": target.module.__name__, "__package__": target.module.__package__}
    if verdict(exec, (source, namespace)) is not None:
        return None
    # Processor time, so that a busy machine kills no mutant.
    signal.signal(signal.SIGPROF, give_up)
    for k, (arguments, expected) in enumerate(target.verdicts):
        # It repeats, since an error that is raised while garbage is collected gets lost.
        signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS, MOST_SECONDS)
        found = verdict(namespace[target.entry], arguments)
        signal.setitimer(signal.ITIMER_PROF, 0)
        if found != expected:
            # The next mutant is of nearby code, so this call is likely to kill it too.
            target.verdicts.insert(0, target.verdicts.pop(k))
            return None
    return f"{place(target, line)}: {source.splitlines()[line - 1].strip()}"


def main(names):
    """0 if the survivors are just those listed as harmless, and else the differences."""
    sys.set_int_max_str_digits(0)
    for target in TARGETS:
        target.record_calls()
    if pytest.main(["-q", *TESTS]):
        return "the tests fail before any mutation"
    jobs = []
    for index, target in enumerate(TARGETS):
        target.find_verdicts()
        skipped = target.skipped_lines()
        for statement in target.statements():
            if statement.stop in skipped or (names and place(target, statement.stop) not in names):
                continue
            for name, occurrence, line in mutations("".join(target.lines[statement])):
                jobs.append((index, statement, name, occurrence, statement.start + line))
    if not jobs:
        return f"there is nothing to mutate in {', '.join(names)}"
    # Forked workers inherit the verdicts.
    with ProcessPoolExecutor(mp_context=get_context("fork")) as pool:
        survivors = set(filter(None, pool.map(survivor, jobs, chunksize=8)))
    lines = HARMLESS.read_text(encoding="utf-8").splitlines()
    harmless = {line for line in lines if line and not line.startswith("#")}
    if names:
        harmless = {line for line in harmless if line.partition(":")[0] in names}
    print(f"{len(jobs)} mutants, {len(survivors)} survive")
    report = [f"not killed: {line}" for line in sorted(survivors - harmless)]
    report += [f"no longer survives: {line}" for line in sorted(harmless - survivors)]
    return "\n".join(report) or 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
