"""MCP: transports, prompts, resources and the chart page."""
