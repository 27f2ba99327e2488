"""What the manual promises: its examples, the limits, imports and schemas."""
