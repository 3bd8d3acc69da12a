(* kplex-check: all of it that is not proved. This file opens files, streams their bytes to
   [Proved.check], runs one process for each share, and prints. It decides nothing. *)

open Proved

let usage = "usage: kplex-check [--jobs N] [--json] GRAPH.clq CERTIFICATE"

exception Damaged_gzip of String.t

let give_up status message = prerr_endline ("kplex-check: " ^ message); exit status
let to_int word = snd (Uint63.to_int2 word)

(* Streaming *)

let is_regular path = path <> "-" && (Unix.stat path).st_kind = S_REG

let gzip_magic = "\x1f\x8b"

let is_gzipped path =
  let file = open_in_bin path in
  let magic = try really_input_string file 2 with End_of_file -> "" in
  close_in file;
  magic = gzip_magic

(* A channel, and what to do at its end. *)
let open_bytes path =
  if path = "-" then (stdin, ignore)
  else if Sys.is_directory path then raise (Sys_error (path ^ " is a folder"))
  else if is_regular path && is_gzipped path then
    let unzipped = Unix.open_process_args_in "gzip" [| "gzip"; "-dcq"; "--"; path |] in
    let finish () = if Unix.close_process_in unzipped <> WEXITED 0 then raise (Damaged_gzip path) in
    (unzipped, finish)
  else (open_in_bin path, ignore)

(* The [file] of Statement.v. Only a window is held, which is enough: [check] reads forward. *)
let stream path =
  let channel, finish = open_bytes path in
  let window = Bytes.create 65536 and start = ref 0 and filled = ref 0 and ended = ref false in
  let rec byte_at position =
    let i = position - !start in
    if i < !filled then Char.code (Bytes.get window i)
    else if !ended then 256
    else begin
      if !filled = Bytes.length window then (start := !start + !filled; filled := 0);
      let more = input channel window !filled (Bytes.length window - !filled) in
      filled := !filled + more;
      if !start = 0 && !filled >= 2 && Bytes.sub_string window 0 2 = gzip_magic then
        raise (Sys_error (path ^ " is a pipe of gzip data: pass it through gzip -d first"));
      if more = 0 then (ended := true; finish ());
      byte_at position
    end
  in
  fun position -> Uint63.of_int (byte_at (to_int position))

(* Printing *)

let text why =
  let buffer = Buffer.create 80 in
  let rec copy = function
    | EmptyString -> Buffer.contents buffer
    | String (Ascii (a, b, c, d, e, f, g, h), rest) ->
        let add bit code = (2 * code) + Bool.to_int bit in
        Buffer.add_uint8 buffer (List.fold_right add [ a; b; c; d; e; f; g; h ] 0);
        copy rest
  in
  copy why

let decimal z = text (decimal z)
let listed numbers = String.concat ", " (List.rev (List.rev_map decimal numbers))

let print_claim ~json c =
  let k = decimal c.claimed_k and size = List.length c.witness and bound = decimal c.bound in
  let optimal = string_of_int size = bound in
  if json then
    Printf.printf
      "{\"verified\": true, \"k\": %s, \"size\": %d, \"upper_bound\": %s, \"optimal\": %b, \
       \"vertices\": [%s], \"include\": [%s], \"connected\": %b}\n"
      k size bound optimal (listed c.witness) (listed c.required) c.only_connected
  else
    Printf.printf "Verified: the maximum %s%s-plex%s has size %s\n"
      (if c.only_connected then "connected " else "") k
      (if c.required = [] then "" else " that holds " ^ listed c.required)
      (if optimal then bound else Printf.sprintf "from %d to %s, not proved optimal" size bound)

let reject ~json line why =
  if json then Printf.printf "{\"verified\": false, \"line\": %d, \"reason\": %S}\n" line why;
  give_up 1 (Printf.sprintf "the certificate fails at line %d: %s" line why)

(* Running the shares *)

type outcome = Verdict of verdict | Bad_gzip of String.t | Trouble of String.t

let run_share shares share graph certificate =
  try Verdict (check (Uint63.of_int shares) (Uint63.of_int share) (stream graph) (stream certificate))
  with
  | Damaged_gzip path -> Bad_gzip path
  | Sys_error why -> Trouble why
  | Unix.Unix_error (error, _, path) -> Trouble (path ^ ": " ^ Unix.error_message error)
  | Out_of_memory -> Trouble "out of memory"

(* Starts [work] in a process, and gives a function that waits for its outcome. *)
let in_process (work : unit -> outcome) =
  let source, sink = Unix.pipe ~cloexec:true () in
  match Unix.fork () with
  | 0 ->
      let channel = Unix.out_channel_of_descr sink in
      Marshal.to_channel channel (work ()) [];
      close_out channel;
      Unix._exit 0
  | _ ->
      Unix.close sink;
      fun () : outcome ->
        try Marshal.from_channel (Unix.in_channel_of_descr source)
        with End_of_file | Failure _ -> Trouble "a process died, perhaps for lack of memory"

(* The claim holds only if every share accepts it. Of several rejections the earliest is told. *)
let combined one other =
  match (one, other) with
  | Verdict (Verified a), Verdict (Verified b) ->
      if a = b then one else Trouble "a file changed while it was being read"
  | Verdict (Verified _), _ -> other
  | Verdict (Rejected (a, _)), Verdict (Rejected (b, _)) when to_int b < to_int a -> other
  | _ -> one

let run jobs graph certificate =
  let can_reopen path = try is_regular path with Unix.Unix_error _ -> false in
  let shares = if can_reopen graph && can_reopen certificate then jobs else 1 in
  let start i = in_process (fun () -> run_share shares (i + 1) graph certificate) in
  let others = List.init (shares - 1) start in
  let first = run_share shares 0 graph certificate in
  List.fold_left (fun so_far wait -> combined so_far (wait ())) first others

let () =
  (* The graph is most of the heap and never becomes garbage, so collect less often. *)
  Gc.set { (Gc.get ()) with space_overhead = 400 };
  let jobs = ref 1 and json = ref false and files = ref [] in
  let add_file path = files := !files @ [ path ] in
  Arg.parse
    [ ("--jobs", Arg.Set_int jobs, "N  check the pieces in N processes, from 1 to 256 (default: 1)");
      ("--json", Arg.Set json, " print one JSON object");
      ("-", Arg.Unit (fun () -> add_file "-"), " in place of a file: standard input") ]
    add_file usage;
  if !jobs < 1 || !jobs > 256 then give_up 2 "--jobs must be from 1 to 256";
  let graph, certificate = match !files with [ g; c ] -> (g, c) | _ -> give_up 2 usage in
  let json = !json in
  match run !jobs graph certificate with
  | Verdict (Verified claim) -> print_claim ~json claim
  | Verdict (Rejected (line, why)) -> reject ~json (to_int line) (text why)
  | Verdict (BadGraph (line, why)) ->
      give_up 2
        (Printf.sprintf
           "%s is not DIMACS text at line %d: %s. The graph comes first, as kplex convert writes it"
           graph (to_int line) (text why))
  | Verdict (BeyondLimits why) -> give_up 3 (text why)
  | Bad_gzip path when path = certificate -> reject ~json 1 "the gzip data are damaged or cut short"
  | Bad_gzip path -> give_up 2 (path ^ ": the gzip data are damaged or cut short")
  | Trouble why -> give_up 2 why
