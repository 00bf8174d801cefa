"""A primal-dual interior point. It gives no verdict, only a point from which crossover finds a good first basis."""
