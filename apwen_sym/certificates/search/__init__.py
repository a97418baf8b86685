"""The checker of the certificate of a complete search."""
