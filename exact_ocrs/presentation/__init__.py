"""How things look: numbers, summaries for a terminal or a notebook, figures, pages and tables for a paper."""
