"""Power series on SymPy that know their precision, and the equations they satisfy."""
