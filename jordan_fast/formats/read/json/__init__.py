"""JSON with its numbers kept exact: a `matrix`, or stored `results`. Read `parse` first."""
