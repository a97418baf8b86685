"""`Series`, which users compute with, and identities between such series."""
