"""A small proof layer over Z3. Only `theory` issues facts and theorems."""
