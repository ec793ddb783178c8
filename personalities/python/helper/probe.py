"""Prints, as JSON, facts about this interpreter and about the file in -Xsource=, if one is.

This must run on any Python 3, to be able to say that one is too old.
"""

import dis
import json
import os
import sys
from types import CodeType
from typing import Any, Dict, Set


def lines_with_code(code: CodeType) -> Set[int]:
    lines = {line for _, line in dis.findlinestarts(code) if line}
    inner = [lines_with_code(each) for each in code.co_consts if isinstance(each, CodeType)]
    return lines.union(*inner)


def main() -> None:
    facts: Dict[str, Any] = {
        "executable": sys.executable,
        "implementation": sys.implementation.name,
        "version": list(sys.version_info[:2]),
        "freeThreaded": "t" in getattr(sys, "abiflags", ""),
        "library": os.path.dirname(os.path.realpath(os.__file__)),
    }
    path = sys._xoptions.get("source")
    if path:
        try:
            with open(path, "rb") as source:
                code = compile(source.read(), path, "exec", dont_inherit=True)
            facts["lines"] = sorted(lines_with_code(code))
        except SyntaxError as error:
            place = f"{path}:{error.lineno}" if error.lineno else path
            facts["error"] = f"{place}: {type(error).__name__}: {error.msg}"
        except (OSError, ValueError) as error:
            facts["error"] = f"{path}: {error}"
    print(json.dumps(facts))


if __name__ == "__main__":
    main()
