"""What a scenario and a plan are, and the checker of plans."""
