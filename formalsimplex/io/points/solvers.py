"""The solution files of HiGHS, Clp and CPLEX, and answers in JSON."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Iterator
from typing import Any
from xml.parsers import expat

from formalsimplex.io.errors import ReadError
from formalsimplex.io.points.listing import CUT_SHORT, Entry, Listing, lines_of
from formalsimplex.io.text import Text

HIGHS_RAW = rb"(?m)^# Primal solution values"
HIGHS_TABLE = rb"(?m)^Columns *+\n *+Index +Status"
CLP = rb"(?m)^[^\n#-]++- objective value +(\S++)"
CPLEX = rb"\s*+<(?:\?xml|CPLEXSolution)"
GLPK = rb"(?m)^(?:c )?Problem: [^\n]*+\n(?:c )?Rows: "
CLP_DIGITS, HIGHS_TABLE_DIGITS = 8, 6
CLP_RECORD = re.compile(r"(?:\*\* *+)?(\d{1,18}) ++(\S++) ++(\S++) ++(\S++)")
HIGHS_COUNT = re.compile(r"# (Columns|Rows) (-?)(\d{1,18})(?: sparse)?")
HIGHS_RECORD = r"(\d++)(?: ++[A-Z]{2})?((?: ++(?:[-+\d.e]++|-?inf)(?!\S)){3,4})(?: ++[A-Z][\w-]++)??"


def solver_listing(text: Text, model_file: str, is_only_a_row: Callable[[str], bool]) -> Listing | None:
    """The file's listing, or None if it is in none of these formats."""
    if text.data.lstrip().startswith(b"{"):
        return _from_json(text, model_file)
    if re.match(CPLEX, text.data):
        return _from_cplex(text)
    if found := re.search(GLPK, text.data):
        raise text.error(
            found.start(), "GLPK's layout of a solution is not read: list the names and values, or use CSV"
        )
    if re.search(HIGHS_RAW, text.data):
        return _from_highs(text)
    if found := re.search(HIGHS_TABLE, text.data):
        return _from_highs_table(text, found.start())
    found = re.search(CLP, text.data)
    return _from_clp(text, found, is_only_a_row) if found else None


def _from_highs(text: Text) -> Listing:
    """Under `# Primal` and `# Dual`, each of `# Columns N` and `# Rows N` opens a list. N < 0 marks a sparse one."""
    lists: dict[tuple[str, str], list[Entry]] = {}
    lines, part, objective, is_sparse = lines_of(text), "", "", False
    for position, line in lines:
        if line.startswith(("# Primal", "# Dual", "# Basis")):
            part = line.split()[1]
        elif line.startswith("Objective "):
            objective = line.split()[1]
        elif part == "Basis":
            break
        elif count := HIGHS_COUNT.fullmatch(line):
            is_sparse = is_sparse or bool(count[2])
            lists[part, count[1]] = [_highs_entry(text, lines, bool(count[2])) for _ in range(int(count[3]))]
        elif part and not re.fullmatch(r"None|(?:Inf|F)easible|(?:Objective|MIP)_\w++ \S++", line):
            raise text.error(position, "HiGHS writes no such line here: the file may be damaged")
    if ("Primal", "Columns") not in lists:
        raise text.error(-1, "HiGHS wrote no point into this file")
    if not is_sparse and part != "Basis":
        raise text.error(len(text.data), CUT_SHORT)
    return Listing(lists["Primal", "Columns"], lists.get(("Dual", "Rows")), objective, omits_zeros=is_sparse)


def _highs_entry(text: Text, lines: Iterator[tuple[int, str]], is_sparse: bool) -> Entry:
    """A name and a value, and in a sparse list an index."""
    position, line = next(lines, (len(text.data), ""))
    words = line.rsplit(maxsplit=1 + is_sparse)
    if len(words) < 2 + is_sparse or line.startswith("# "):
        raise text.error(position, "expected a name and its value, as the count above says" if line else CUT_SHORT)
    return Entry(words[0], words[1], position)


def _from_highs_table(text: Text, start: int) -> Listing:
    """Each line has an index, perhaps a status, two bounds, the value, perhaps the dual and a type, and the name."""
    lists: dict[str, list[Entry]] = {}
    record, objective, has_duals = re.compile(""), "", True
    for position, line in lines_of(text):
        if position < start or line.startswith(("Model status", "Objective bound", "MIP")):
            continue
        if line in ("Columns", "Rows"):
            entries = lists[line] = []
        elif line.startswith("Index"):
            record = re.compile(HIGHS_RECORD + (r" ++(\S++)" if line.endswith("Name") else "()"))
        elif line.startswith("Objective value:"):
            objective = line.split()[-1]
        elif found := record.fullmatch(line):
            numbers, is_row = found[2].split(), "Rows" in lists
            has_duals = has_duals and len(numbers) == 4
            entries.append(Entry(found[3] or "cr"[is_row] + found[1], numbers[-1 if is_row else 2], position))
        else:
            raise text.error(position, "expected a line of HiGHS's table, with an index, the bounds and the values")
    if "Rows" not in lists:
        raise text.error(len(text.data), CUT_SHORT)
    return Listing(lists["Columns"], lists["Rows"] if has_duals else None, objective, HIGHS_TABLE_DIGITS)


def _from_clp(text: Text, heading: re.Match[bytes], is_only_a_row: Callable[[str], bool]) -> Listing:
    """Each line has an index, a name, a value and a dual. On request the rows come first, with no word of it."""
    records = []
    for position, line in lines_of(text):
        if position >= heading.end():
            if not (found := CLP_RECORD.fullmatch(line)):
                raise text.error(position, "expected an index, a name, a value and a dual, as Clp writes them")
            records.append((int(found[1]), Entry(found[2], found[3], position), Entry(found[2], found[4], position)))
    rows = next((k for k in range(1, len(records)) if records[k][0] <= records[k - 1][0]), 0)
    if not rows and records and is_only_a_row(records[0][1].name):  # The first columns are 0, and left out.
        rows = sum(is_only_a_row(value.name) for _, value, _ in records)
    duals = [dual for _, _, dual in records[:rows]] if rows else None
    return Listing([value for _, value, _ in records[rows:]], duals, heading[1].decode(), CLP_DIGITS, omits_zeros=True)


def _from_cplex(text: Text) -> Listing:
    """XML with an element for each `variable` and `constraint`. Of a pool's solutions the first is taken."""
    parser, headers = expat.ParserCreate("utf-8"), list[str]()
    values: list[Entry] = []
    duals: list[Entry] = []

    def take(element: str, fields: dict[str, str]) -> None:
        if element == "header":
            headers.append(fields.get("objectiveValue", ""))
        elif len(headers) <= 1 and element == "variable":
            values.append(Entry(fields.get("name", ""), fields.get("value", ""), parser.CurrentByteIndex))
        elif len(headers) <= 1 and element == "constraint" and "dual" in fields:
            duals.append(Entry(fields.get("name", ""), fields["dual"], parser.CurrentByteIndex))

    def refuse_type(*_: Any) -> None:  # Its entities could swell a small file without bound.
        raise text.error(parser.CurrentByteIndex, "a solution of CPLEX's has no DOCTYPE")

    parser.StartElementHandler, parser.StartDoctypeDeclHandler = take, refuse_type
    try:
        parser.Parse(text.data, True)
    except expat.ExpatError as error:
        cause = f"this is not the XML of a CPLEX solution, or it is cut short: {expat.ErrorString(error.code)}"
        raise text.error(parser.ErrorByteIndex, cause) from None
    return Listing(values, duals or None, "".join(headers[:1]))


def _from_json(text: Text, model_file: str) -> Listing:
    """One of our answers, Gurobi's, or just a map from names to numbers."""
    answer = _answer_for(text, model_file)
    if isinstance(answer.get("SolutionInfo"), dict):
        values, duals = (
            _records(answer.get("Vars"), "VarName", "X"),
            _records(answer.get("Constrs"), "ConstrName", "Pi"),
        )
        return Listing(values, duals or None, str(answer["SolutionInfo"].get("ObjVal", "")), omits_zeros=True)
    if not isinstance(answer.get("variables"), dict) and {"schema", "status", "variables"} & answer.keys():
        raise text.error(-1, "this answer has no point: `variables` must map names to numbers")
    has_duals = "variables" in answer and isinstance(answer.get("duals"), dict)
    return Listing(_entries(answer.get("variables", answer)), _entries(answer["duals"]) if has_duals else None)


def _entries(numbers: dict[str, Any]) -> list[Entry]:
    return [Entry(name, str(number), -1) for name, number in numbers.items() if number is not None]


def _records(given: Any, name: str, number: str) -> list[Entry]:
    records = [each for each in given if isinstance(each, dict)] if isinstance(given, list) else []
    return [Entry(str(each.get(name)), str(each[number]), -1) for each in records if number in each]


def _answer_for(text: Text, model_file: str) -> dict[str, Any]:
    """The file's one JSON object, or of several the one for `model_file`."""
    content, answers, position = text.data.decode(), [], 0
    try:
        while start := re.compile(r"\S").search(content, position):
            answer, position = json.JSONDecoder().raw_decode(content, start.start())
            answers.append(answer if isinstance(answer, dict) else {})
    except (ValueError, RecursionError) as error:
        raise ReadError(text.file, getattr(error, "lineno", None), getattr(error, "msg", str(error))) from None
    if len(answers) > 1:
        answers = [each for each in answers if os.path.basename(str(each.get("file"))) == os.path.basename(model_file)]
    if len(answers) != 1:
        raise text.error(-1, f"of its several answers, {len(answers)} are for {model_file}")
    return answers[0]
