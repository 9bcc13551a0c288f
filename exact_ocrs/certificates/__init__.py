"""Writing certificates. The checker reads them, and shares no code with this."""
