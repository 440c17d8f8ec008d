"""A pydantic-ai agent with the tools: `python agent_pydantic_ai.py PROVIDER:MODEL "question"`."""

import asyncio
import sys

from fastmcp.client.transports import StdioTransport
from pydantic_ai import Agent
from pydantic_ai.mcp import MCPToolset


async def ask(model, question):
    server = StdioTransport(sys.executable, ["-m", "fx_tools", "serve"], keep_alive=False)
    async with Agent(model, toolsets=[MCPToolset(server, include_instructions=True)]) as agent:
        return (await agent.run(question)).output


if __name__ == "__main__":
    print(asyncio.run(ask(*sys.argv[1:])) if len(sys.argv) == 3 else __doc__)
