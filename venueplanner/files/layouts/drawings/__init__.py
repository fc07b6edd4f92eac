"""What SVG and DXF have in common: shapes, and how seats are told among them."""
