"""One module for each way to define a sequence by its generating function or its moments."""
