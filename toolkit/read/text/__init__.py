"""What all readers stand on: bytes, decoded text, cells, and the direction of arcs."""
