"""What is data rather than code: the items, and the lines of the statutory forms."""
