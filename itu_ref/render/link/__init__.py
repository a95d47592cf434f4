"""A link's report for people: its words and tables, its figures, and a page of them all."""
