"""The extension against the models, on seeded values."""
