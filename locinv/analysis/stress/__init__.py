"""Whether a design keeps its promises once the model's assumptions are relaxed."""

from locinv.analysis.stress.dc_loss import DcLoss, DcLosses, lose_each_dc
from locinv.analysis.stress.joint_value import JointValue, value_of_joint_model
from locinv.analysis.stress.running import Step
from locinv.analysis.stress.simulation import simulate
from locinv.analysis.stress.simulation_result import Simulation

StressTest = Simulation | DcLosses | JointValue

__all__ = [
    "DcLoss",
    "DcLosses",
    "JointValue",
    "Simulation",
    "Step",
    "StressTest",
    "lose_each_dc",
    "simulate",
    "value_of_joint_model",
]
