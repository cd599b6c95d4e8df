"""The compiled local search that runs beside the MILP."""
