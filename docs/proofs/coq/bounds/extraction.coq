(** Writes extracted.ml. This is no .v file because it proves nothing, and [make check] skips it. *)

From KPlex Require Import Counting Executable.
From Coq Require Import ExtrOcamlBasic.

(* The test for equal vertices comes with an ssreflect proof, which draws both warnings. *)
Set Warnings "-extraction-opaque-accessed,-extraction-reserved-identifier".

Extraction "extracted.ml"
  ordinal_eqType Ref.value
  Ref.tisub_capacity Ref.fits_by_rule_1 Ref.fits_by_rule_2
  Ref.gcb_part Ref.tisub_part Ref.try_color Ref.select_partition Ref.better_part
  Ref.gcb Ref.relaxgcb_norules Ref.relaxgcb Ref.pub Ref.disepub
  Ref.gcbpub Ref.relaxpub_norules Ref.relaxpub.
