"""What a formula is. In: its text, and the names it may use. Out: a SymPy tree, its unit and its LaTeX.

It imports only `errors`.
"""
