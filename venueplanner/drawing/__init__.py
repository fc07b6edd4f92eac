"""The one way to paint a plan, shared by the window and the PDF."""
