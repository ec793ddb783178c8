"""Runs the user's program under the tracer: python agent.py LIBRARY SCOPE -m|-c|-f TARGET ARGS.

SCOPE says which code makes stops: all, the user's own, or for a tool, that but not TARGET.
"""

import sys

FOLDER = __file__.rpartition("/")[0]
WRITES_BYTECODE, sys.dont_write_bytecode = not sys.dont_write_bytecode, True
sys.path.insert(0, FOLDER)

from urdb_private import PrivateModules  # noqa: E402

del sys.path[0], sys.modules["urdb_private"]
sys.path_importer_cache.pop(FOLDER, None)
sys.dont_write_bytecode = not WRITES_BYTECODE

# Once the program has taken the name __main__, nothing else refers to this module.
THIS_MODULE = sys.modules[__name__]
PrivateModules(FOLDER, library=sys.argv[1]).load("urdb_runner").main()
