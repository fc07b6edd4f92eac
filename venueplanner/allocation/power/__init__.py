"""Stage 3 of the paper: who can be served, and the powers that suit each objective."""
