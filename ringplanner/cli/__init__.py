"""The `ringplanner` command."""
