"""Reading seats, the stage and a backdrop from a DXF drawing."""
