"""Widgets that change the scenario or the solve settings, always through the document."""
