"""Data shipped with ringplanner: catalogues, examples, studies and icons."""
