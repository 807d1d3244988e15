"""Growth from the modes in length samples taken through the year."""
