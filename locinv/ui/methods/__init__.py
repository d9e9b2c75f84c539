"""The pieces of the Methods page."""
