"""Choosing where APs hang."""
