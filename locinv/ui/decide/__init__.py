"""The Decide page: a view for each question, and what they share."""
