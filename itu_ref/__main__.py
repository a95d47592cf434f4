"""`python -m itu_ref`"""

from .cli import main

main()
