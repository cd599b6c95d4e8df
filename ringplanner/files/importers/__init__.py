"""Other tools’ files, and the joining of several files into one scenario."""
