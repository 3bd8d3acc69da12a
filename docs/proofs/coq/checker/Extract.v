(** Writes [check] as OCaml, with Coq's own directives and none of ours. *)

From Coq Require Import ZArith DecimalString ExtrOcamlBasic ExtrOCamlInt63 ExtrOCamlPArray.
From KPlex Require Import Check.

Definition decimal z := NilZero.string_of_int (Z.to_int z).

(** Coq 8.16 prints this type wrongly where it inlines it. *)
Extraction NoInline PArray.array.

Extraction "proved.ml" check decimal.
