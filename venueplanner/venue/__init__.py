"""Seats, APs and obstacles, and the functions that make and edit them."""
