"""A table of cases, from a file or a DataFrame: what its headings mean, and its rows evaluated."""
