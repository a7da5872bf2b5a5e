"""Loading and unloading nbgrader would take longer than grading a class does."""

import atexit
import gc
import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType

_SERVED = ("assignment_list", "course_list", "formgrader", "validate_assignment")
# nbgrader imports functions from these as it loads, and no command of ours calls them.
_DEFERRED = ("setuptools.archive_util", *(f"nbgrader.server_extensions.{n}" for n in _SERVED))


class _Deferred(ModuleType):
    """Stands in for a module of functions. Calling one of them imports the real module."""

    def __getattr__(self, name: str) -> Callable[..., object]:
        if name.startswith("__"):
            raise AttributeError(name)
        return lambda *args, **named: getattr(import_module(self.__name__), name)(*args, **named)


def start_and_stop_quickly() -> None:
    # jsonschema builds a large grammar from this optional module, to check IRIs; we have none.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    stand_ins = {name: _Deferred(name) for name in _DEFERRED if name not in sys.modules}
    sys.modules.update(stand_ins)
    try:
        import_module("nbgrader.utils")
    finally:
        for name in stand_ins:
            del sys.modules[name]
