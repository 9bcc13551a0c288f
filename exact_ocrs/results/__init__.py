"""What the commands return: values by label, certificates, schemes to run, and their display."""
