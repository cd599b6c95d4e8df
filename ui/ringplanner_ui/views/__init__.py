"""Widgets that show a plan. They read the document and share its selection."""
