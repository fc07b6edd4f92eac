"""Reading seats, their labels, the stage and a backdrop from an SVG seat map."""
