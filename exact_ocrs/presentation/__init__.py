"""Reports: a page, figures and tables for one instance."""
