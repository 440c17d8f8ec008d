"""The server over standard input and output, until its input closes."""

import logging
import os
import sys
from typing import Any

import anyio
from mcp.server import Server
from mcp.server.stdio import stdio_server

from fx_tools.server.logs import log_to_stderr


class _LineBuffered(anyio.AsyncFile[str]):
    """Each line flushes itself, which saves every answer a second trip to a thread."""

    async def flush(self) -> None:
        return


def serve_stdio(server: Server[Any]) -> None:
    async def run(wire: anyio.AsyncFile[str]) -> None:
        async with stdio_server(stdout=wire) as (reader, writer):
            await server.run(reader, writer, server.create_initialization_options())

    # A host that never reads stderr would block a server that logged each call.
    log_to_stderr(logging.WARNING)
    with os.fdopen(os.dup(sys.stdout.fileno()), "w", 1, "utf-8", newline="\n") as wire:
        # From here on, whatever else prints goes to stderr.
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        anyio.run(run, _LineBuffered(wire))
