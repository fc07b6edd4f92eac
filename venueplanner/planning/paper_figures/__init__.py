"""The paper's Figures 6 to 11, redone on any venue."""
