"""The default heuristic."""
