"""Who is served by which AP and chain, with how many antennas and how much power."""
