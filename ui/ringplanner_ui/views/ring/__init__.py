"""The drawing of the network: a ring, or a mesh."""
