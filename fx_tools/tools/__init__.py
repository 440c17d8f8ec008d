"""One file a tool, one registry, and under `common` what the tools share."""
