"""Questions asked of designs: comparisons, sweeps and stress tests."""
