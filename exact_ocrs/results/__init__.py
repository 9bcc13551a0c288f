"""What the commands return, one class to a file: values by label, certificates, and schemes to run."""
