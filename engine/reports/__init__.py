"""Tables and reports as plain data, and the formats that they are written in."""
