"""Starts the server in the Claude Desktop bundle. The arguments are the folders it may read."""

import sys
from pathlib import Path

from fx_tools.cli.main import main

# With no folder chosen, a host may pass an empty string or the unfilled placeholder.
folders = [name for name in sys.argv[1:] if Path(name).is_absolute() and Path(name).is_dir()]
main(["serve", *(f"--allow-dir={name}" for name in folders)])
