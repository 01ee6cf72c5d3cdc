"""A report's tables: their numbers, and their form in HTML, Markdown and LaTeX."""
