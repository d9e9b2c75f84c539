"""Two answers to one question, made into one."""

from dataclasses import replace

from locinv.model import Result


def best_of(earlier: Result | None, later: Result) -> Result:
    """The later run, with the earlier one's design or bound wherever that was better.

    An earlier result for any other instance has no say.
    """
    if earlier is None or earlier.instance != later.instance:
        return later
    costs = [(run.total_cost, run.design) for run in (later, earlier) if run.total_cost is not None]
    if not costs:
        return earlier if earlier.infeasible_because else later
    cost, design = min(costs, key=lambda pair: pair[0])
    bounds = [run.lower_bound for run in (later, earlier) if run.lower_bound is not None]
    bound = min(max(bounds), cost) if bounds else None
    if design is later.design and bound == later.lower_bound:
        return later
    return replace(later, design=design, lower_bound=bound)
