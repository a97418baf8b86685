"""Finding or refuting apwenian substitutions under constraints."""
