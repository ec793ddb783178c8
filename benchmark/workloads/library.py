"""Spends its time in the standard library, most of which is written in Python."""

import ast
import copy
import difflib
import json
import re
import statistics
import sys
import textwrap
from fractions import Fraction
from pathlib import Path

source = Path(textwrap.__file__).read_text()[:6000]
records = [{"id": number, "tags": ["a", "b"], "share": number / 7} for number in range(200)]
for turn in range(int(sys.argv[1])):
    wrapped = textwrap.wrap(source, 60 + turn % 20)
    changes = list(difflib.unified_diff(wrapped, textwrap.wrap(source, 70)))
    likeness = difflib.SequenceMatcher(None, source[:400], source[100:500]).ratio()
    again = json.loads(json.dumps(copy.deepcopy(records), indent=1))
    spread = statistics.pvariance([Fraction(each["id"], 7) for each in again[:50]])
    words = re.findall(r"\w+", ast.unparse(ast.parse(Path(__file__).read_text())))
    if not words:
        sys.exit("there are no words")  # @cold
