"""What the tools share: arguments, results, schemas, and the reading of a market."""
