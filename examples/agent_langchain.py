"""A LangChain agent with the tools: `python agent_langchain.py PROVIDER:MODEL "question"`."""

import asyncio
import sys

from fastmcp.client.transports import StdioTransport
from langchain.agents import create_agent
from langchain.mcp import MCPAdapter


async def ask(model, question):
    server = StdioTransport(sys.executable, ["-m", "fx_tools", "serve"], keep_alive=False)
    async with MCPAdapter(server) as adapter:
        agent = create_agent(model, await adapter.list_tools())
        result = await agent.ainvoke({"messages": [{"role": "user", "content": question}]})
        return result["messages"][-1].text


if __name__ == "__main__":
    print(asyncio.run(ask(*sys.argv[1:])) if len(sys.argv) == 3 else __doc__)
