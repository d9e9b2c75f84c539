"""The exact method: an outer approximation on Pyomo and HiGHS, refined round by round."""
