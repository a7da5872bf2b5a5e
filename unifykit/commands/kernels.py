"""Starting a kernel in a folder whose files may be anybody's."""

import sys

from jupyter_server.services.kernels.kernelmanager import ServerKernelManager

# Last on the path, a file beside the notebook can be imported but takes no other module's place.
ADD_FOLDER = "--IPKernelApp.code_to_run=__import__('sys').path.append('')"


class WaryKernelManager(ServerKernelManager):
    """`python -m ipykernel_launcher` would run a file of that name that came with a submission."""

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        python, *arguments = command = super().format_kernel_cmd(extra_arguments)
        if python != sys.executable or "ipykernel_launcher" not in arguments:
            return command  # Another Python may be too old to know -P.
        return [python, "-P", *arguments, "--IPKernelApp.ignore_cwd=True", ADD_FOLDER]
