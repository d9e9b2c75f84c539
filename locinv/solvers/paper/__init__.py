"""The three heuristics of the paper's sections 3.2 and 4.2, as published or with a fifth move."""
