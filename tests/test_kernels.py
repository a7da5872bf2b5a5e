import asyncio

import pytest
from traitlets.utils.importstring import import_item

from unifykit.commands.lab import SETTINGS

pytestmark = pytest.mark.slow


def test_files_beside_a_notebook_run_only_when_they_are_imported(tmp_path):
    for name in ("ipykernel_launcher", "runpy", "IPython", "markupsafe", "mine"):
        (tmp_path / f"{name}.py").write_text(f"open('{name}.ran', 'w').close()")

    async def session():
        manager = import_item(SETTINGS["MappingKernelManager.kernel_manager_class"])()
        await manager.start_kernel(cwd=str(tmp_path))
        (client := manager.client()).start_channels()
        try:
            await client.wait_for_ready(120)
            await client.execute("import markupsafe, mine", reply=True, timeout=120)
        finally:
            client.stop_channels()
            await manager.shutdown_kernel(now=True)

    asyncio.run(session())
    assert [path.stem for path in tmp_path.glob("*.ran")] == ["mine"]
