"""The Stress test page: a view for each test, and the jobs behind them."""
