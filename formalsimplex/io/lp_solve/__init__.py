"""lp_solve's LP format."""
