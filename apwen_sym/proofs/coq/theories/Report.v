(** What the build prints: each theorem, and the axioms on which it depends. *)

From Coq Require Import List ZArith.
From Apwen Require Import Definitions Examples Theorems.
Import ListNotations.

Check conjecture_for_bits.
Print Assumptions conjecture_for_bits.

Check conjecture_for_signs.
Print Assumptions conjecture_for_signs.

Check period_doubling_example.
Print Assumptions period_doubling_example.

Check thue_morse_example.
Print Assumptions thue_morse_example.

Check fibonacci_example.
Print Assumptions fibonacci_example.
