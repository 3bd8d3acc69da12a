(* Calls the functions of Executable.v for the tests. Nothing here is proved.

   Each line of input is  ROWS K PARTIAL CANDIDATES FUNCTION ARGUMENTS...  and is answered by one
   line of JSON. A list has commas, and ROWS has the neighbors of 0, 1, ... between semicolons:

     1;0,2;1 2 0 1,2 select_partition    gives    [[2],1,"partition"] *)

open Extracted

let rec nat n = if n = 0 then O else S (nat (n - 1))
let rec of_nat = function O -> 0 | S n -> 1 + of_nat n

let rec positive n =
  if n = 1 then XH else if n mod 2 = 0 then XO (positive (n / 2)) else XI (positive (n / 2))
let rec of_positive = function XH -> 1 | XO n -> 2 * of_positive n | XI n -> 2 * of_positive n + 1
let of_z = function Z0 -> 0 | Zpos n -> of_positive n | Zneg n -> - of_positive n

let natural word =
  match int_of_string_opt word with
  | Some n when n >= 0 -> n
  | _ -> failwith ("'" ^ word ^ "' is not a natural number")

let integer word = match natural word with 0 -> Z0 | n -> Zpos (positive n)
let numbers word = if word = "" then [] else List.map natural (String.split_on_char ',' word)

(* Extraction erases the type of vertices. Here they are the ordinals below the count of rows. *)
let vertex count n : Equality.sort =
  if n < count then Obj.magic (nat n) else failwith (Printf.sprintf "vertex %d has no row" n)
let of_vertex (v : Equality.sort) = of_nat (Obj.magic v)

let show_list show items = "[" ^ String.concat "," (List.map show items) ^ "]"
let show_z n = string_of_int (of_z n)

let show_part { Ref.vertices; capacity; reason } =
  Printf.sprintf {|[%s,%s,"%s"]|}
    (show_list (fun v -> string_of_int (of_vertex v)) vertices)
    (show_z capacity)
    (match reason with
     | Gcb -> "gcb" | Tisub -> "tisub" | Relaxed -> "relaxed"
     | Partition -> "partition" | Size -> "size")

let find name functions =
  try List.assoc name functions with Not_found -> failwith ("'" ^ name ^ "' is unknown here")

let bounds = Ref.[
  "gcb", gcb; "relaxgcb-norules", relaxgcb_norules; "relaxgcb", relaxgcb; "pub", pub;
  "disepub", disepub; "gcbpub", gcbpub; "relaxpub-norules", relaxpub_norules; "relaxpub", relaxpub]
let coloring_parts = Ref.["gcb_part", gcb_part; "tisub_part", tisub_part; "try_color", try_color]
let rules = Ref.["fits_by_rule_1", fits_by_rule_1; "fits_by_rule_2", fits_by_rule_2]

let answer rows k partial candidates question =
  let rows = Array.of_list (List.map numbers (String.split_on_char ';' rows)) in
  let ordinals = ordinal_eqType (nat (Array.length rows)) in
  let vertex = vertex (Array.length rows) in
  let vertices word = List.map vertex (numbers word) in
  let adjacent v u = List.mem (of_vertex u) rows.(of_vertex v) in
  let state =
    { Ref.adjacent; k = integer k; partial = vertices partial; candidates = vertices candidates } in
  match question with
  | ["bound"; name] ->
    let bound = find name bounds ordinals state in
    Printf.sprintf "[%s,%s,%s]" (show_z bound.partial_size) (show_list show_part bound.parts)
      (show_z (Ref.value ordinals bound))
  | ["tisub_capacity"; set] -> show_z (Ref.tisub_capacity ordinals state (vertices set))
  | ["select_partition"] ->
    (match Ref.select_partition ordinals state with Some part -> show_part part | None -> "null")
  | ["better_part"; name] ->
    show_part (Ref.better_part ordinals (find name coloring_parts ordinals) state)
  | [name] -> show_part (find name coloring_parts ordinals state)
  | [name; set; capacity; v] ->
    let part = { Ref.vertices = vertices set; capacity = integer capacity; reason = Size } in
    string_of_bool (find name rules ordinals state part (vertex (natural v)))
  | _ -> failwith "no function takes these arguments"

let () =
  try
    while true do
      match String.split_on_char ' ' (input_line stdin) with
      | rows :: k :: partial :: candidates :: question ->
        print_endline (answer rows k partial candidates question)
      | _ -> failwith "a line starts with ROWS K PARTIAL CANDIDATES"
    done
  with
  | End_of_file -> ()
  | Failure cause -> prerr_endline ("kplex-bounds: " ^ cause); exit 2
