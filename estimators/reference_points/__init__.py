"""Whether fishing is too high: spawning potential, and yield per recruit."""
