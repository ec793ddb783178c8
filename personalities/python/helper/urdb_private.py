"""Gives the helper modules and builtins of its own.

The program may mock or patch any that it can reach, and may have a json.py of its own. This file
imports only what is built into the interpreter.
"""

# These hold a type and a list that must be the same for both, so they stay loaded.
import _collections  # type: ignore  # noqa: F401
import _imp
import atexit  # noqa: F401
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

BOOTSTRAP_NAME, FILES_NAME = "_frozen_importlib", "_frozen_importlib_external"
BOOTSTRAP: "Any" = sys.modules[BOOTSTRAP_NAME]
FILES: "Any" = sys.modules[FILES_NAME]
# An interpreter can have only one of each.
SHARED = {"sys", "__main__", BOOTSTRAP_NAME, FILES_NAME, "codecs", "encodings"}


def is_shared(name: str) -> bool:
    return name.partition(".")[0] in SHARED


def snapshot(module: "Any") -> "Any":
    copy = type(sys)(module.__name__)
    vars(copy).update(vars(module))
    return copy


class PrivateModules:
    """Imports from the helper's folder and the standard library, and from nowhere else."""

    def __init__(self, folder: str, library: str) -> None:
        spec = BOOTSTRAP.ModuleSpec("_urdb", None, origin=library)
        self.tracer: "Any" = _imp.create_dynamic(spec)
        sys.modules.pop("_urdb", None)
        self.modules: "Any" = {
            name: module if is_shared(name) else snapshot(module)
            for name, module in sys.modules.items()
            if name in sys.builtin_module_names or is_shared(name)
        }
        self.modules["_urdb"] = self.tracer
        self.builtins = vars(self.modules["builtins"])
        self.plain_import = self.builtins["__import__"]
        self.builtins["__import__"] = self.load
        standard = sys.modules["encodings"].__path__[0].rpartition("/")[0]
        compiled = [each for each in sys.path if each.endswith("lib-dynload")]
        self.settings = {
            "path": [folder, standard, *compiled],
            "meta_path": [self],
            "path_hooks": [FILES.FileFinder.path_hook(*FILES._get_supported_file_loaders())],
            "path_importer_cache": {},
            "dont_write_bytecode": True,
        }
        self.importing = False

    def load(self, *arguments: "Any", **keywords: "Any") -> "Any":
        """As __import__. That knows only the tables in sys, so ours take their place meanwhile."""
        if self.importing:
            return self.plain_import(*arguments, **keywords)
        state = sys.__dict__
        programs_modules = sys.modules.copy()
        programs_settings = {name: state[name] for name in self.settings}
        self.importing = True
        self.tracer.own_work(1)
        sys.modules.clear()
        sys.modules.update(self.modules)
        state.update(self.settings)
        try:
            return self.plain_import(*arguments, **keywords)
        finally:
            self.modules = sys.modules.copy()
            sys.modules.clear()
            sys.modules.update(programs_modules)
            state.update(programs_settings)
            self.tracer.own_work(-1)
            self.importing = False

    def files_to_load(self, names: "Any") -> "list[str]":
        """Loads these modules, and says which files that has read."""
        before = set(self.modules)
        for name in names:
            self.load(name)
        specs = [vars(self.modules[name]).get("__spec__") for name in set(self.modules) - before]
        located = [spec for spec in specs if spec and spec.has_location]
        return [path for spec in located for path in (spec.origin, spec.cached) if path]

    def find_spec(self, name: str, path: "Any", target: "Any" = None) -> "Any":
        for finder in (BOOTSTRAP.BuiltinImporter, BOOTSTRAP.FrozenImporter, FILES.PathFinder):
            spec = finder.find_spec(name, path, target)
            if spec and spec.loader:
                spec.loader = Loader(spec.loader, self.builtins)
                return spec
        return None


class Loader:
    """Has a module look its builtins up among ours."""

    def __init__(self, real: "Any", builtins: "Any") -> None:
        self.real = real
        self.builtins = builtins

    def create_module(self, spec: "Any") -> "Any":
        return self.real.create_module(spec)

    def exec_module(self, module: "Any") -> None:
        module.__builtins__ = self.builtins
        if module.__name__.startswith("urdb_"):
            exec(self.cached_code(module.__name__), vars(module))
        else:
            self.real.exec_module(module)

    def cached_code(self, name: str) -> "Any":
        """Leaves the bytecode in the helper's folder, so that the next process starts sooner."""
        programs_prefix, sys.pycache_prefix = sys.pycache_prefix, None
        sys.dont_write_bytecode = False
        try:
            return self.real.get_code(name)
        finally:
            sys.dont_write_bytecode, sys.pycache_prefix = True, programs_prefix
