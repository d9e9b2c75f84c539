"""Grids to tables: which table each is, what each column means, and in which unit."""
