"""The yardstick: one unchecked one-line tool on the SDK's own MCPServer."""

import sys

from mcp.server import MCPServer

server = MCPServer("baseline", log_level="WARNING")


@server.tool()
def compute_premium(spot: float, forward: float) -> float:
    return (forward - spot) / spot * 100


if __name__ == "__main__":
    if sys.argv[1:]:
        server.run("streamable-http", port=int(sys.argv[1]), stateless_http=True)
    else:
        server.run()
