"""The server over standard input and output, until its input closes."""

import logging
from typing import Any

import anyio
from mcp.server import Server
from mcp.server.stdio import stdio_server

from fx_tools.server.logs import log_to_stderr


def serve_stdio(server: Server[Any]) -> None:
    async def run() -> None:
        async with stdio_server() as (reader, writer):
            await server.run(reader, writer, server.create_initialization_options())

    # A host that never reads stderr would block a server that logged each call.
    log_to_stderr(logging.WARNING)
    anyio.run(run)
