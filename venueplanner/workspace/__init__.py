"""Typed results, and what each depends on. Free of Qt."""
