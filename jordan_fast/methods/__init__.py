"""Private. The methods: each takes a matrix, and offers chains for proof."""
