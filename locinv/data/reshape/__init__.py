"""Tables as people keep them to the standard tables."""
