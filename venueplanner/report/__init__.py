"""Results as tables, spreadsheets and PDF pages."""
