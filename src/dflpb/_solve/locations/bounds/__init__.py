"""Lower bounds beyond the quick one: by eigenvalues, and semidefinite."""
