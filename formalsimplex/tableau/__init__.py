"""What a tableau can do, and those that do it: dense, revised, network, and the formal view of any."""
