"""The spectrum of every fibre, slice by slice."""
