"""The desktop application. Everything in this package is internal."""
