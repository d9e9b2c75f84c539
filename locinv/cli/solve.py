"""`locinv solve`: find a design."""

import argparse
import math
from collections.abc import Iterator
from dataclasses import dataclass

from locinv.analysis.capacity import rule_warning
from locinv.analysis.editing import simplified
from locinv.cli import model_file, options
from locinv.cli.console import COMPILING, NO_DESIGN, OK, print_json, say
from locinv.cli.interrupts import interruptible
from locinv.model import Progress, Result, Scenario
from locinv.model.rounds import BOUND_SOURCES
from locinv.solvers import is_compiled, solve

_SECONDS_BETWEEN_LINES = 0.5


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "solve",
        help="find a design, and prove how good it is",
        description="Find a design. Ctrl-C ends the search and keeps the best one so far.",
    )
    solver = options.add_solver(parser)
    solver.add_argument("--threads", type=int, default=2, metavar="N", help="cores (default: 2)")
    model_file.add_flag(solver)
    options.add_changes(parser)
    options.add_output(
        parser, "save a report (.html), or .xlsx, .json, .geojson, .csv, .zip or a folder"
    )
    options.add_data(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from locinv.report.export import check_destination, save_result

    if args.out is not None:
        check_destination(args.out)
    annealing = options.annealing_of(args)
    scenario, data = options.scenario_of(args), options.load(args)
    instance = scenario.apply(data)
    if warning := rule_warning(simplified(scenario, data), instance):
        say(f"warning: {warning}")
    model_file.check(args.write_model, instance)
    if not args.quiet and not is_compiled():
        say(COMPILING)
    with interruptible() as should_stop:
        result = solve(
            instance,
            args.method,
            time_limit=args.time_limit,
            gap=args.gap,
            seed=args.seed,
            threads=args.threads,
            annealing=annealing,
            on_progress=None if args.quiet else _ProgressLines(),
            should_stop=should_stop,
        )
        if should_stop():
            say("Stopped early. This is the best so far.")
        try:  # the file first, as printing waits for its reader
            if args.out is not None:
                save_result(result, args.out)
            model_file.write(args.write_model, result)
        finally:
            _print(result, args.json)
    return NO_DESIGN if result.design is None else OK


def _print(result: Result, as_json: bool) -> None:
    for note in result.notes:
        say(f"note: {note}")
    if as_json:
        print_json(result.to_dict())
        if result.design is None:
            say(result.summary())
    else:
        print("\n".join(_report(result)))


@dataclass
class _ProgressLines:
    last: float = -math.inf

    def __call__(self, progress: Progress) -> None:
        cost, bound = progress.total_cost, progress.lower_bound
        if cost is None or progress.seconds < self.last + _SECONDS_BETWEEN_LINES:
            return
        self.last = progress.seconds
        line = f"{progress.seconds:6.1f} s  cost {cost:,.0f}"
        if bound is not None and cost > 0:
            line += f"  bound {bound:,.0f}  gap {1 - bound / cost:.2%}"
        say(line + f"  round {progress.round}" * bool(progress.round))


def _report(result: Result) -> Iterator[str]:
    from locinv.analysis.comparison import Case
    from locinv.analysis.payback import has_one_off_costs, payback, payback_sentence
    from locinv.analysis.service import service_of, service_phrase
    from locinv.charts.colours import COST_LABELS
    from locinv.report.headers import header_of
    from locinv.report.starter_values import starters_of
    from locinv.report.tables import dc_table

    yield result.summary()
    if (pricing := result.pricing) is None:
        return
    service = service_phrase(service_of(result.instance, pricing))
    yield f"{service.capitalize()}. Solved in {result.seconds:.1f} s."
    if result.lower_bound is not None and result.bound_source:
        yield f"The bound is from the {BOUND_SOURCES[result.bound_source]}."
    if has_one_off_costs(instance := result.instance):
        today = Case.today(instance, Scenario())
        found = payback(instance, pricing, today.pricing if today else None)
        yield payback_sentence(instance, found)
    yield ""
    costs, money = pricing.costs._asdict().items(), result.instance.settings.units.money
    yield from _aligned([[COST_LABELS[name], money(cost)] for name, cost in costs], texts=1)
    yield ""
    dcs = dc_table(result.instance, pricing)
    figures = ["customers", "demand", "order_quantity", "safety_stock", "reorder_point"]
    texts = [name for name in ("dc", "level", "supplier") if name in dcs]
    rows = [[header_of(name) for name in (*texts, "utilisation", *figures)]]
    for dc in dcs.to_dict("records"):
        amounts = ("-" if math.isnan(dc[name]) else f"{dc[name]:,.0f}" for name in figures)
        load = dc["capacity"] if math.isnan(dc["utilisation"]) else f"{dc['utilisation']:.0%}"
        rows.append([*(dc[name] for name in texts), load, *amounts])
    yield from _aligned(rows, texts=len(texts))
    if starters := starters_of(result.instance, in_km=True):
        yield ""
        yield "Assumed, as the files lack them. --fill NAME=VALUE gives your own:"
        lines = _aligned([[starter.name, starter.text] for starter in starters], texts=2)
        yield from (line.rstrip() for line in lines)


def _aligned(rows: list[list[str]], texts: int) -> Iterator[str]:
    """The first columns are text, set to the left; the rest are figures, set to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = enumerate(zip(row, widths, strict=True))
        yield "  ".join(cell.ljust(n) if j < texts else cell.rjust(n) for j, (cell, n) in cells)
