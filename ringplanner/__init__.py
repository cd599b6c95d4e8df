"""Plan flexible-grid optical rings."""
