"""Functions run in worker processes that stay warm and can be stopped."""

from locinv.jobs.job import Job
from locinv.jobs.pool import Pool

__all__ = ["Job", "Pool"]
