"""The outer approximation as an LP or MPS file, for another solver."""

from locinv.model import Design, InputError, Instance, explain_infeasibility

FORMATS = ("lp", "mps")
MOST_LANES = 500_000


def model_file(instance: Instance, form: str = "lp", design: Design | None = None) -> bytes:
    """A mixed-integer linear model with every lane and level, in the instance's own money.

    Secants stand in for the square roots, so its optimum is a lower bound on the true one. They
    are exact at `design`. The file's first lines explain the names.
    """
    check_model_file(instance, form)
    from locinv.solvers.exact.writing import model_text

    return model_text(instance, form, design).encode()


def check_model_file(instance: Instance, form: str) -> None:
    """Raise `InputError` if there can be no such file."""
    if form not in FORMATS:
        raise InputError(f"The model is written as .lp or .mps, not as .{form}.")
    if instance.lane_count > MOST_LANES:
        raise InputError(
            f"{instance.lane_count:,} lanes are too many for a model file, which holds at most "
            f"{MOST_LANES:,}. Group the customers, or list only the lanes that may be used."
        )
    if causes := explain_infeasibility(instance):
        raise InputError(" ".join(["There is no model to write, as no design exists.", *causes]))
