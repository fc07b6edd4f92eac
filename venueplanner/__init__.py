"""Plan 60 GHz wireless for crowded halls and arenas, seat by seat."""
