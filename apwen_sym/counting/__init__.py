"""The permutation τ, the numbers N_p and the apwenian type II substitutions."""
