"""Number walls: the Hankel determinants modulo a prime, for every order and every shift."""
