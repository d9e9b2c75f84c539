"""Figures of the stress tests."""
