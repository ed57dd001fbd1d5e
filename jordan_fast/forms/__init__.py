"""Private. All that is read off proved chains."""
