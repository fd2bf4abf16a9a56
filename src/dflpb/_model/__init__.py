"""Problems, their plans and results. Nothing here knows of solvers or files."""
