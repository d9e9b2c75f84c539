"""An `Instance` as files."""
