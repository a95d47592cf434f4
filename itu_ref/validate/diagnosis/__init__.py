"""Find each place where their code departs from the Recommendation. `diagnose.py` tells how."""
