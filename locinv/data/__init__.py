"""Files to an instance and back, and generators of instances."""
