"""The public functions that take a sequence in any form."""
