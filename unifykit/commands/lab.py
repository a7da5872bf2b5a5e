"""Copying the lessons to a student's folder, and starting JupyterLab there."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from unifykit.commands.content import folder

LESSONS = "lessons"
START_PAGE = "start.ipynb"
RECORD = ".installed.json"  # What we last wrote, to tell an outdated lesson from a changed one.
SETTINGS = {  # Each gives way to a flag of the user's.
    "LabApp.default_url": f"/lab/tree/{LESSONS}/{START_PAGE}",
    "MappingKernelManager.kernel_manager_class": "unifykit.commands.kernels.WaryKernelManager",
}


def lessons() -> list[Path]:
    """The sheets lie beside them, but hold model answers and reach students only by release."""
    stems = {source.stem for source in (folder("exercises") / "lessons").glob("*.md")}
    found = sorted(path for path in folder("notebooks").glob("*/*.ipynb") if path.stem in stems)
    return [folder("notebooks") / START_PAGE, *found]


def install_lessons(root: Path) -> list[Path]:
    """Returns the files that were left alone because they have been changed."""
    home, kept = root / LESSONS, []
    home.mkdir(parents=True, exist_ok=True)
    written = _read_record(home / RECORD)
    for source in lessons():
        name = source.relative_to(folder("notebooks")).as_posix()
        target, fresh = home / name, source.read_bytes()
        present = _digest(target.read_bytes()) if target.exists() else None
        if present not in (None, _digest(fresh), written.get(name)):
            kept.append(target)
            continue
        if present != _digest(fresh):
            _write(target, fresh)
            _trust(fresh)
        written[name] = _digest(fresh)
    _write(home / RECORD, json.dumps(written, indent=1).encode())
    return kept


def start_jupyterlab(root: Path, flags: list[str]) -> int:
    command = [sys.executable, "-m", "jupyterlab", *flags]
    for setting, value in SETTINGS.items():
        if not any(setting.partition(".")[2] in flag for flag in flags):
            command.append(f"--{setting}={value}")
    os.chdir(root)  # nbgrader looks for its configuration in the server's working folder.
    if os.name == "posix":
        sys.stdout.flush()
        os.execv(sys.executable, command)
    return subprocess.call(command)


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()


def _read_record(path: Path) -> dict[str, str]:
    with suppress(FileNotFoundError, ValueError, TypeError):
        return dict(json.loads(path.read_bytes()))
    return {}


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(exist_ok=True)
    partial = path.with_name(f".{path.name}.part")
    partial.write_bytes(content)
    partial.replace(path)


def _trust(notebook: bytes) -> None:
    """JupyterLab hides the saved pictures of a notebook that has not been signed."""
    from nbformat import reads
    from nbformat.sign import NotebookNotary

    with suppress(OSError):
        NotebookNotary().sign(reads(notebook.decode(), as_version=4))
