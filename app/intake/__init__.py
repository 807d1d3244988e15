"""From a request, however it was sent, to a checked submission."""
