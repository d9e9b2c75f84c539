"""Pieces of the Compare and Sensitivity pages."""
