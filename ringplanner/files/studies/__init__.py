"""Study files, the folder that a study's results are kept in, and their tables and plots."""
