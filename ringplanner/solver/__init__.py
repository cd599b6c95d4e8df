"""From a scenario to a checked plan with a bound."""
