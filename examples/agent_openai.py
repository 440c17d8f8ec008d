"""An OpenAI Agents SDK agent with the tools: `python agent_openai.py MODEL "question"`."""

import asyncio
import sys

from agents import Agent, RunConfig, Runner
from agents.mcp import MCPServerStdio


async def ask(model, question):
    command = {"command": sys.executable, "args": ["-m", "fx_tools", "serve"]}
    async with MCPServerStdio(command, client_session_timeout_seconds=60) as server:
        agent = Agent(name="FX desk", model=model, mcp_servers=[server])
        # Traces would carry the user's amounts to a third party.
        result = await Runner.run(agent, question, run_config=RunConfig(tracing_disabled=True))
        return result.final_output


if __name__ == "__main__":
    print(asyncio.run(ask(*sys.argv[1:])) if len(sys.argv) == 3 else __doc__)
