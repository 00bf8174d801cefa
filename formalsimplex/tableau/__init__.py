"""What a tableau can do, and three that do it: dense, revised, and the formal view of either."""
