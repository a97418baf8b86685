"""From finitely many terms to a definition that gives them. Nothing here proves anything."""
