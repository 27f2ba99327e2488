"""Plain Python models and sample values. They never touch the extension."""
