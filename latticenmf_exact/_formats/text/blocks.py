"""Cuts a text into blocks, each with its caption: bracketed literals, and runs of other lines."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

from ..grid import SEALED, Grid, Named, abridged, by_name, first_few, shown
from ..numbers.numerals import DASH, DOTS
from ..options import Options
from ..tables.kinds import is_number, is_prose, is_text
from .displays import is_pretty
from .lines import COMMENT, Source, worded
from .literals import is_constructor, is_row, read_literal
from .printouts import is_display_start, julia_fields, printouts
from .records import KEY, Member, dotted, is_record, members
from .tree import HEAD, Group, Item, entries, statement

_CAPTION = re.compile(
    r"""\s*(?:\[1\]\ )?"?(?!Columns?\ \d)(?P<name>[^\W\d][^\t;=]{0,100}?)\ ?(?::?=|<-|:)"?
          (?:[\s,;]*|\ *\(.*abridged\))
      | \s*(?P<member>(?:\$[\w.]+|\$`[^`]+`|\[\[\d+\]\])+)\s*    # a member of a list of R
      | (?P<layer>,\ ,\ [^,]*[^,\s]|\[:,\ :,\ \d+\](?=\ =))(?:\ =)?\s*  # a layer, in R and Julia
      | (?P<attribute>attr\(,"[^"]+"\))\s*""",
    re.VERBOSE,
)
_STEP = r"\$`[^`]+`|\$[\w.]+|\[\[\d+\]\]"
# The start of a dictionary or of a named tuple.
_KEYED = re.compile(
    r"""[({]\s*(?:"[^"]*"|'[^']*'|\w+)\s*(?::|=|->)\s*(?:[\w.]*[\[({]|$)
      | \{\s*['"][^'"]*['"]:""",
    re.VERBOSE,
)
_ONE_BRACKET = re.compile(r"[({][^\[\](){}]*[)}]")
# Up to nine earlier statements, perhaps a name and its =, a sign or factor, a head, and a bracket.
_LITERAL = re.compile(
    rf"""\s*(?:[^\[({{#%;]{{0,200}};\s*){{0,9}}(?:my\ )?
      (?:\$?(?P<name>[^\W\d](?:[^\[\]{{}}();,\t=:]|\([^()]{{0,60}}\)|{KEY}){{0,100}}?)
         \ *(?::?=|<-|:|\ (?=\[\[))\ *)?
      (?P<start>(?:{DASH}{{1,3}}\ *(?!\([^\[({{]))?(?:[\d./]+\ ?\*\ ?)?
         (?P<head>{HEAD})?(?P<open>[\[({{]))""",
    re.VERBOSE,
)
# Brackets around a label, as in "[1,] 5 6" or "(0, 10],5,6", have more of the row after them.
_LABEL = re.compile(
    r"[\[({][^\[\](){}]*[\])}][\s,;|]*"
    rf"(?:->|=|(?:\+|{DASH}{{1,3}})?\.?\d|[\[(\"]|\w|[.⋅] )|\[,"
)
# A matrix's name and a fraction or a formula, as in "A = 1/(1+a)".
_NAMED_FACTOR = re.compile(rf"\s*[A-Z]\w?(?:\(.\))? ?= ?(?:{DASH}?\d+/[^\s;]+|(?:{SEALED})+)\s*")
# The start of a line shows what it is, so the patterns see no more than this.
_LOOK_AHEAD = 1000
_LISTED_LINES = 5
# The footers of pandas and R, which begin with a bracket.
_SIZE = re.compile(r"\[(?:\d+ rows x| reached) ")
# The first word in a bracket, and the bracket of a call after it.
_FIRST = re.compile(r"""[\[({]\s*['"]?([^\s,;\[\](){}'"]*)(\(?)""")


@dataclass
class _Block:
    name: str | None
    lines: list[tuple[int, str]] = field(default_factory=list)
    # One literal, or several that are each a row.
    statements: list[list[Item]] = field(default_factory=list)
    # What stands before the literal in its line: its name, and any earlier statements.
    lead: tuple[int, str] | None = None
    # For each of the statements, the number of blank lines above it.
    gaps: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def caption(text: str) -> str | None:
    """The name that a line such as 'W =' or 'Input matrix A:' gives to what follows."""
    found = _CAPTION.fullmatch(text) if len(text) < 200 or "=" in text[:110] else None
    if found is None:
        return None
    if found["member"]:
        return ".".join(step.strip("$`[]") for step in re.findall(_STEP, found["member"]))
    return next(filter(None, found.groups())).strip()


def _literal(text: str) -> re.Match[str] | None:
    """Where a literal begins in this line, unless its bracket opens a label or a remark."""
    found = _LITERAL.match(text[:_LOOK_AHEAD])
    if found is None or text.lstrip().startswith("(*"):
        return None
    rest, head = text[found.start("open") :][:_LOOK_AHEAD], found["head"]
    if is_record(head) if head else _KEYED.match(rest):
        # With no bracket inside it, as in "Result(final)", it is a title or a label.
        return None if _ONE_BRACKET.match(rest) else found
    if head:
        called = is_constructor(head) or rest[1:].startswith(("[", "{", "c("))
        return found if called and not _LABEL.match(rest) else None

    first = _FIRST.match(rest)
    assert first is not None
    word, is_call = first[1], bool(first[2])
    is_array = is_call and is_constructor(word)
    if (
        found["open"] == "("
        and word
        and not is_array
        and (found["name"] or re.search(r"\d [a-z]+\)", rest))
    ):
        return None  # A remark, as in "(3 rows)".
    if is_text(word) and not is_call and (is_prose(word) or not re.search(r"\d", rest)):
        return None
    is_assigned = found["name"] and re.search("=|<-", found[0])
    return None if _LABEL.match(rest) and not is_assigned else found


def _title(block: _Block) -> str | None:
    """The name that a block without numbers gives to a literal just under it."""
    if block.statements or _has_rows(block.lines):
        return None
    if block.name or not block.lines or COMMENT.match(block.lines[-1][1]):
        return block.name
    return block.lines[-1][1].strip()


def _is_list_mark(text: str, block: _Block, pending: Source) -> bool:
    """Whether [[1]] opens a member of a list of R, and is no matrix of one entry."""
    if not re.fullmatch(r"(?:\[\[\d+\]\])+(?:\$.*)?", text) or not pending:
        return False
    if "$" in text:
        return True
    below = pending[-1][1]
    is_own_matrix = block.name and not (block.lines or block.statements) and "[[" not in below
    return below.startswith((text, "$")) or not (caption(below) or _literal(below) or is_own_matrix)


def _is_next_row(text: str, block: _Block) -> bool:
    """Whether this is as many cells in brackets as the row above, one of them with a digit.

    It is then a row, to be read or refused, even if it opens like a remark.
    """
    row = re.fullmatch(r"\s*\[([^\[\]]*)\][\s,]*", text)
    if not (row and re.search(r"\d", text) and block.statements and is_row(block.statements[-1])):
        return False
    above = block.statements[-1][0]
    width = len(entries(above.items)) if isinstance(above, Group) else 0
    return len(row[1].replace(",", " ").split()) == width


def _cut(source: Source, options: Options) -> Iterator[_Block]:
    """Every line goes to one block. Some of them hold no matrix."""
    block, pending = _Block(None), list(reversed(source))
    bare = _bare_captions(source)
    gaps = {number: number - above - 1 for (above, _), (number, _) in pairwise(source)}
    while pending:
        number, text = line = pending.pop()
        is_code = options.delimiter is None and not _SIZE.match(text)
        found = _literal(text) if is_code and not _is_list_mark(text, block, pending) else None
        if is_code and not found and gaps.get(number) == 0 and _is_next_row(text, block):
            found = _LITERAL.match(text[:_LOOK_AHEAD])
        if found:
            name, start = found["name"], found.start("start")
            pending.append((number, text[start:]))
            items = statement(pending, options.limits)
            if name or not (block.statements and is_row(block.statements[-1]) and is_row(items)):
                name = dotted(name) if name else _title(block)
                yield block
                block = _Block(name and name.strip(), lead=(number, text[:start]))
            block.statements.append(items)
            block.gaps.append(gaps.get(number, 0))
        elif name := caption(text) or (text.strip() if number in bare else None):
            yield block
            block = _Block(name)
        elif not block.statements:
            block.lines.append(line)
        elif not COMMENT.match(text):
            yield block
            block = _Block(None, [line])
    yield block


def _stacks(block: _Block) -> list[_Block]:
    """Bracketed rows are one matrix as far as they are evenly spaced."""
    least = min(block.gaps[1:])
    starts = [k for k, gap in enumerate(block.gaps) if k and gap > least]
    return [
        replace(block, name=None if a else block.name, statements=block.statements[a:b])
        for a, b in pairwise([0, *starts, None])
    ]


def _contents(block: _Block, found: list[Member], options: Options) -> list[_Block]:
    """A block for each matrix in a container. Beside those, a list counts only if it is wanted."""
    wanted = (options.select or "").rpartition(".")[2]
    lists = [x for x in found if x.is_list and x.path[-1] != wanted and not options.shared]
    if len(lists) == len(found):
        lists = []
    notes = [f"the list {shown('.'.join(x.path))} was passed over" for x in lists[:_LISTED_LINES]]
    passed_over = {x.path for x in lists}
    return [
        replace(
            block,
            name=".".join(filter(None, (block.name, *member.path))),
            statements=[member.items],
            notes=notes,
        )
        for member in found
        if member.path not in passed_over
    ]


def _parted(block: _Block, options: Options) -> list[_Block]:
    """The block as one for each printout, stack of rows or member that it holds."""
    if len(block.statements) > 1:
        return _stacks(block)
    if block.statements:
        found = members(block.statements[0])
        return _contents(block, found, options) if found else [block]
    first, *others = printouts(block.lines, worded(block.lines))
    return [_Block(block.name, list(first)), *(_Block(None, list(lines)) for lines in others)]


def _blocks(source: Source, options: Options) -> list[_Block]:
    """The blocks of a text, with or without a matrix in them."""
    if fields := julia_fields(source):
        return [_Block(None, list(lines)) for lines in fields]
    if not worded(source) or is_pretty(source):
        whole = [_Block(None, list(source))]
    else:
        whole = [block for block in _cut(source, options) if block.lines or block.statements]
    return [part for block in whole for part in _parted(block, options)]


def _bare_captions(source: Source) -> set[int]:
    """Single words that each open a paragraph, as in polymake's files, if there are several."""
    numbers = {n for n, _ in source}
    found = {n for n, x in source if n - 1 not in numbers and x.rstrip().isidentifier()}
    return found if len(found) > 1 else set()


def _has_rows(lines: Source) -> bool:
    """Whether these are more than prose: one is only numbers, or ends in two; or two end in one."""
    ending = 0
    for _, text in lines:
        if COMMENT.match(text) or "=" in text:
            continue
        words = re.split(r'[\s,;|"\[\]]+', text[-200:].strip(' \t,;|"[]'))[-2:]
        ending += is_number(words[-1])
        if ending > 1 or all(map(is_number, words)):
            return True
    return False


def _is_matrix(block: _Block) -> bool:
    """Whether a block is a literal, rows of numbers, or a caption over a line or two with one."""
    if block.statements or _has_rows(block.lines):
        return True
    ends = (re.split(r"[\s,;]+", text.rstrip("⎤⎥⎦"))[-1] for _, text in block.lines)
    is_short = bool(block.name) and len(block.lines) < 3
    is_display = bool(block.lines) and is_display_start(block.lines[0][1])
    return is_display or (is_short and any(map(is_number, ends)))


def holds_matrix(source: Source, options: Options) -> bool:
    """Whether the text is more than prose."""
    return any(map(_is_matrix, _blocks(source, options)))


def _changes(name: str, code: Source) -> list[str]:
    """A doubt for each line that assigns to the matrix, or to a part of it."""
    assigns = re.compile(
        rf"(?:^|;)\s*{re.escape(name)}\s*(?:[(\[].*)?(?:\.?[-+*/^]?=|<-|\+\+|--)(?!=)"
    )
    return [
        f"line {number} changes {shown(name)}, but no code was run"
        for number, text in code
        if assigns.search(dotted(text))
    ]


def _lost_factors(prose: Source) -> list[str]:
    """A doubt for each line that may hold the name and the factor of a nameless matrix."""
    return [
        f"line {number}, {shown(text.strip())}, was left out; if it gives a factor to the matrix, "
        "write that into the entries, and if not, remove it"
        for number, text in prose
        if _NAMED_FACTOR.fullmatch(text)
    ]


def _remarked(
    read: Callable[[], Grid], block: _Block, blocks: list[_Block], prose: Source, strays: Source
) -> Grid:
    """The grid, with a note on the prose around it, and a doubt for what may belong to it."""
    grid = read()
    grid.notes += block.notes
    for number, text in prose:
        if DOTS.fullmatch(text.strip(" \t,")):
            raise abridged(f"line {number}")
    if block.name:
        # A second matrix of the same name is listed, so it needs no doubt.
        leads = {x.lead for x in blocks if x.lead and x.name != block.name}
        later = [lead for lead in leads if block.lead and lead[0] >= block.lead[0]]
        grid.doubts += _changes(block.name, sorted([*prose, *later]))
    # Such a line just above the matrix has become its caption.
    if not block.name or "=" in block.name:
        grid.doubts += _lost_factors(prose)
    if prose:
        numbers = first_few([n for n, _ in prose], _LISTED_LINES)
        noun = "lines" if len(prose) > 1 else "line"
        grid.notes.insert(0, f"the text in {noun} {numbers} was passed over")
    grid.doubts += [
        f"line {number} holds numbers, but stands apart and was left out: {shown(text.strip())}; "
        "remove it, or move it into the matrix"
        for number, text in strays
    ]
    return grid


def wants_one(options: Options) -> bool:
    """Whether the text is to hold a single matrix, of whatever name."""
    return options.select is None and not (options.shared or options.by_name)


def read_blocks(source: Source, options: Options, read: Callable[[Source], Grid]) -> Named:
    """The blocks that hold a matrix, by their captions. `read` reads one that is no literal."""
    blocks = _blocks(source, options)
    if len(blocks) == 1 and not blocks[0].statements:
        return by_name([(blocks[0].name, partial(read, blocks[0].lines))])
    matrices = list(filter(_is_matrix, blocks))
    prose = [x for b in blocks if not _is_matrix(b) for x in b.lines if not COMMENT.match(x[1])]
    # Beside one matrix, a lone line of numbers is more likely a remark than a second matrix.
    strays = [b for b in matrices if len(b.lines) == 1 and len(b.name or "no name") > 2]
    if wants_one(options) and len(strays) == len(matrices) - 1:
        matrices = [block for block in matrices if block not in strays]
    else:
        strays = []

    def reader(block: _Block) -> Callable[[], Grid]:
        grid = (
            partial(read_literal, block.statements, options)
            if block.statements
            else partial(read, block.lines)
        )
        return partial(_remarked, grid, block, blocks, prose, [b.lines[0] for b in strays])

    if not matrices:
        return by_name([(None, partial(read, source))])
    return by_name((block.name, reader(block)) for block in matrices)
