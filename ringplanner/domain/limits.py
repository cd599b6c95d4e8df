"""The largest input that ringplanner accepts, all far above real use."""

MAX_SITES = 1_000
MAX_LINKS = 5_000
MAX_DEMANDS = 100_000
MAX_SLICES = 10_000
MAX_TRANSCEIVERS = 200
MAX_MODES = 200
MAX_NAME_LENGTH = 200

# Every length, rate and width lies between these, which keeps the solvers' arithmetic exact.
SMALLEST_QUANTITY = 1e-6
LARGEST_QUANTITY = 1e7
