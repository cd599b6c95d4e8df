"""Building blocks that know nothing of a particular editor or view."""
