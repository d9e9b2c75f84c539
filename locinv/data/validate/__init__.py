"""The standard tables to an `Instance`, or to every problem."""
