"""What follows from an elimination order."""
