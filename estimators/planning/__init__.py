"""How many tows the next survey needs."""
