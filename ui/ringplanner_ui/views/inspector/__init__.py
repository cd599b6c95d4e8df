"""The inspector, which says why the selected thing is as it is."""
