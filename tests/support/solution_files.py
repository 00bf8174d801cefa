"""One model, and its optimum in each format of a point.

HiGHS 1.16, Clp 1.17, CPLEX 22.2 and Gurobi 14 wrote theirs. The others were typed.
"""

import io
import re
from pathlib import Path

from model_files import parse

from formalsimplex.io.point_file import read_whole_point

MODEL_TEXT = "Maximize| obj: 3 x + 5 y + z|Subject To| wood: x + 2 y + z <= 8| hours: 3 x + 2 y <= 12"
MODEL_TEXT += "| slack: x + y >= 1|Bounds| z <= 4|End"
MODEL = parse(MODEL_TEXT)
FILES = dict(re.findall(r"(?ms)^==== (\S+)\n(.*?)(?=^====|\Z)", Path(__file__).with_suffix(".txt").read_text("utf-8")))
BASES = [
    "HiGHS v1\nValid\n# Columns 3\n1 1 0 \n# Rows 3\n2 2 1 \n",
    FILES["highs"][FILES["highs"].index("HiGHS_basis") :],
    "NAME s\n XU x wood\n XU y hours\nENDATA\n",
]


def point_of(text, model=MODEL):
    return read_whole_point(io.BytesIO(text if isinstance(text, bytes) else text.encode()), model, "model.lp")
