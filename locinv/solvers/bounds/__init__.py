"""Proven lower bounds, from relaxing the rule that each customer has exactly one DC."""
