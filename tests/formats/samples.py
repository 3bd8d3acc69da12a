"""Small files, one for each trait: the content, the graph that it holds, and its name."""

import struct

PATH = "1-2 2-3"
ABC = "a-b b-c"
PEOPLE = "Ann Lee-Bob Ray Bob Ray-Cy"
MTX = "%%MatrixMarket matrix coordinate"


def words(*values):
    return struct.pack(f"<{len(values)}I", *values)


EDGE_LISTS = {
    "plain": ("1 2\n2 3\n", PATH),
    "no last line end": ("1 2\n2 3", PATH),
    "one edge": ("5 7\n", "5-7"),
    "gaps and huge ids": ("0 9000000000\n9000000000 7\n", "0-9000000000 7-9000000000"),
    "beyond 64 bits": (f"1 {2**70}\n1 2\n", f"1-{2**70} 1-2"),
    "negative ids": ("-1 2\n2 3\n", "-1-2 2-3"),
    "leading zeros": ("007 7\n7 8\n", "007-7 7-8"),
    "NA": ("NA,b\nb,null\nnull,NA\n", "NA-b NA-null b-null"),
    "a name among numbers": ("1 2\n2 3\n3 x\n", "1-2 2-3 3-x"),
    "a name first among numbers": ("x 1\n1 2\n2 3\n", "1-2 1-x 2-3"),
    "decimals": ("1,2.0\n2,3.0\n", PATH),
    "savetxt": ("1.000000e+00 2.000000e+00\n2.000000e+00 3.000000e+00\n", PATH),
    "versions are names": ("1.1 1.10\n1.10 2.0\n", "1.1-1.10 1.10-2.0"),
    "mixed blanks": ("1\t2\n  2   3 \n", PATH),
    "aligned by tabs": ("a\t\tb\nb\tc\n", ABC),
    "blank rows": ("\n\na,b\n,\n\nb,c\n\n", ABC),
    "comments": ("# one\n% two\n1 2 # three\n#9 9\n2 3\n", PATH),
    "hashtags": ("#a,#b\n#b,#c\n", "#a-#b #b-#c"),
    "weights and times": ("1 2 0.5\t100\n2 3 -1\t101\n", PATH),
    "three weighted edges": ("1 2 1\n2 3 1\n1 3 1\n", "1-2 1-3 2-3"),
    "some weights": ("1 2\n2 3 5\n", PATH),
    "decimal commas": ("a;b;0,5\nb;c;1,5\n", ABC),
    "decimal commas and blanks": ("a b 0,5\nb c 1,5\n", ABC),
    "list in a cell": ("a,b,x;y\nb,c,y;z\n", ABC, "g.csv"),
    "pipes": ("a|b\nb|c\n", ABC),
    "declared delimiter": ("sep=;\na;b\nb;c\n", ABC),
    "spaces in names": ("Ann Lee, Bob Ray\nBob Ray ,Cy\n", PEOPLE),
    "spaces in names, tabs": ("Ann Lee\tBob Ray\nBob Ray\tCy\n", PEOPLE),
    "quoted, blanks": ('"Ann Lee" "Bob Ray"\n"Bob Ray" Cy\n', PEOPLE),
    "single quotes": ("'Ann Lee' 'Bob Ray'\n'Bob Ray' 'Cy'\n", PEOPLE),
    "apostrophes": ("O'Neil D'Arcy\nD'Arcy Cy\n", "Cy-D'Arcy D'Arcy-O'Neil"),
    "quoted delimiter": ('"Lee, A","B ""x"""\n"Lee, A",C\n', 'B "x"-Lee, A C-Lee, A'),
    "commas in names": ("Lee, A;Ray, B\nRay, B;Cy, C\n", "Cy, C-Ray, B Lee, A-Ray, B"),
    "cell of two lines": ('from,to,note\na,b,"x\ny,z"\nb,c,\n', ABC),
    "quoted numbers": ('"1","2"\n"2","3"\n', PATH),
    "header": ("SOURCE,Target\na,b\nb,c\n", ABC),
    "header over numbers": ("left right\n1 2\n2 3\n", PATH),
    "header over weights": ("who,whom,times\na,b,1\nb,c,2\n", ABC),
    "header of roles": ("Employee,Manager\na,b\nb,c\n", ABC),
    "header again": ("from,to\na,b\nfrom,to\nb,c\n", ABC),
    "header over dirty weights": ("p,q,r\na,b,?\n" + "b,c,2\n" * 4, ABC),
    "totals": ("from,to,weight\na,b,1\nb,c,2\nTotal,,3\n", ABC),
    "fenced": ("```csv\na,b\nb,c\n```\n", ABC),
    "no-break space": ("Ann Lee,Bob Ray\nBob\xa0Ray,Cy\n", PEOPLE),
    "numbered names": ("node1 node2\nnode3 node4\n", "node1-node2 node3-node4"),
    "numbered names last": ("node0 node3\nnode1 node2\n", "node0-node3 node1-node2"),
    "half as many as rows": ("3 1\n2 1\n3 2\n", "1-2 1-3 2-3"),
    "counts, both ways": ("3 1\n0 1\n1 0\n", "0-1 2"),
    "vertices called source": ("source target\ntarget b\n", "b-target source-target"),
    "ends elsewhere": ("Id,Weight,Target,Source\n7,1,a,b\n8,1,b,c\n", ABC),
    "title": ("Club ties,,\nMay 2020,,\n,,\nfrom,to,weight\na,b,1\nb,c,2\n", ABC),
    "title, blanks": ("Ties in the club\n1 2\n2 3\n", PATH),
    "title, no header": ("Club\na,b\nb,c\n", ABC),
    "pandas index": (",x,y\n0,a,b\n1,b,c\n", ABC),
    "R row names": ('"V1" "V2"\n"1" 7 8\n"2" 8 9\n', "7-8 8-9"),
    "untitled weights": ("from to\n1 2 5\n2 3 5\n", PATH),
    "empty first column": (",a,b\n,b,c\n", ABC),
    "empty target": ("from,to\na,b\nb,c\nd,\n", "a-b b-c d"),
    "NetworkX attributes": ("a b {'weight': 1, 'x': 2}\nb c {'weight': 2, 'x': 3}\n", ABC),
    "STRING": ("protein1 protein2 combined_score\n9606.A 9606.B 490\n", "9606.A-9606.B"),
    "STRING export": ("#node1\tnode2\tx\ty\na\tb\t0\t1\nb\tc\t0\t1\n", ABC),
    "BioGRID": ("#ID\tGene Interactor A\tGene Interactor B\n7\ta\tb\n8\tb\tc\n", ABC),
    "SNAP": ("# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", PATH),
    "KONECT": ("% sym unweighted\n% 2 4 4\n1 2\n2 3\n", "1-2 2-3 4"),
    "KONECT bipartite": ("% bip unweighted\n% 2 2 2\n1 1\n2 1\n", "L1-R1 L2-R1 R2"),
    "counts": ("4 2\n0 1\n1 2\n", "0-1 1-2 3"),
    "counts, from 1": ("3 2\n1 2\n2 3\n", PATH),
    "counts, weights": ("3 2\n1 2 9\n2 3 9\n", PATH),
    "counts, no edge": ("2 0\n", "0 1", "edges.txt"),
    "counts on two lines": ("4\n2\n0 1\n1 2\n", "0-1 1-2 3"),
    "size line": ("4 4 2\n1 2\n2 3\n", "1-2 2-3 4"),
    "loop first": ("1 1 5\n1 2 1\n2 3 1\n3 4 1\n", "1-2 2-3 3-4"),
    "largest ids first": ("3 4\n2 3\n1 2\n", "1-2 2-3 3-4"),
    "named .graph": ("1 2\n2 3\n", PATH, "g.graph"),
}
MATRICES = {
    "bare": ("0 1 0\n1 0 1\n0 1 0\n", "0-1 1-2"),
    "weighted": ("0,2.5,0,0\n2.5,0,3,0\n0,3,0,0\n0,0,0,0\n", "0-1 1-2 3"),
    "weights that differ": ("0 7 2 6\n7 0 0 0\n2 0 0 0\n6 0 0 0\n", "0-1 0-2 0-3"),
    "named": (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", ABC),
    "two names": (",a,b\na,0,1\nb,1,0\n", "a-b"),
    "corner": ("who;a;b;c\na;;1;\nb;1;;1\nc;;1;\n", ABC),
    "no corner": ('"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0\n', ABC),
    "other case": (",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n", ABC),
    "indented": (",,a,b,c\n,a,0,1,0\n,b,1,0,1\n,c,0,1,0\n", ABC),
    "other order": (",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n", ABC),
    "R's spelling": (",Ann.Lee,Bob.Ray,Cy\nAnn Lee,0,1,0\nBob Ray,1,0,1\nCy,0,1,0\n", PEOPLE),
    "numbered": (",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", PATH),
    "numbered columns": ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2"),
    "column names": ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", ABC),
    "row names": ("a,0,1,0\nb,1,0,1\nc,0,1,0\n", ABC),
    "title": ("Collector,,,\n,a,b,c\na,-,1,0\nb,1,-,1\nc,0,1,-\n", ABC),
    "truth values": (",a,b,c\na,NA,TRUE,FALSE\nb,TRUE,NA,TRUE\nc,FALSE,TRUE,NA\n", ABC),
    "count first": ("3\n0 1 0\n1 0 1\n0 1 0\n", "0-1 1-2"),
    "one triangle": (",a,b,c\na,0,1,0\nb,,0,1\nc,,,0\n", ABC),
}
DIMACS = {
    "edge": ("c hello\np edge 4 2\ne 1 2\nc between\ne 2 3\n", "1-2 2-3 4"),
    "both ways": ("p col 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", PATH),
    "doubled count": ("p edge 3 4\ne 1 2\ne 2 3\n", PATH),
    "vertex weights": ("p edge 3 2\nn 1 5\ne 1 2\nn 2 5\ne\t2\t3\n", PATH),
    "arcs": ("p sp 3 2\na 1 2 7\na 2 3 8\n", PATH),
    "PACE": ("c x\np tw 3 2\n1 2\n2 3\n", PATH),
    "empty": ("p edge 0 0\n", ""),
}
MATRIX_MARKET = {
    "pattern": (f"{MTX} pattern symmetric\n% x\n4 4 2\n2 1\n3 2\n", "1-2 2-3 4"),
    "one %": (f"{MTX[1:]} pattern symmetric \n3 3 2\n2 1\n3 2\n", PATH),
    "commented size": (f"{MTX} pattern symmetric\n% 4 4 2\n2 1\n3 2\n", "1-2 2-3 4"),
    "pattern with weights": (f"{MTX} pattern general\n3 3 2\n2 1 5\n3 2 5\n", PATH),
    "stored zero": (f"{MTX} real general\n3 3 3\n2 1 -1e3\n3 2 .5\n3 1 0.0\n", PATH),
    "complex": (f"{MTX} complex hermitian\n3 3 2\n2 1 0 1\n3 2 1 0\n", PATH),
    "from 0": (f"{MTX} pattern symmetric\n3 3 2\n1 0\n2 1\n", "0-1 1-2"),
    "no banner": ("3 3 2\n2 1\n3 2\n", PATH, "g.mtx"),
    "date above the size": (f"{MTX} real general\n% 12 12 2020\n3 3 2\n2 1 1\n3 2 1\n", PATH),
    "commented size, loop first": (f"{MTX} real general\n% 3 3 3\n2 2 7\n2 1 1\n3 2 1\n", PATH),
    "commented size, weights": (f"{MTX} real general\n% 3 3 2\n2 1 1\n3 2 1\n", PATH),
    "array": ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", PATH),
}
METIS = {
    "isolated": ("% x\n4 2\n2\n1 4\n\n2\n", "1-2 2-4 3"),
    "cycle": ("4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 1-4 2-3 3-4"),
    "edge weights": ("3 2 1\n2 3\n1 3 3 1.5\n2 1.5\n", PATH),
    "vertex weights": ("3 2 010 2\n3 3 2\n1 1 1 3\n2 2 2\n", PATH),
    "no count of weights": ("3 2 010 0\n3 2\n1 1 3\n1 2", PATH),
    "vertex sizes": ("3 2 100\n1 2\n2 1 3\n3 2\n", PATH),
    "multigraph": ("3 7 100\n2 2 3\n1 1\n1 3", "1-2 1-3"),
    "pairs, last line lost": ("5 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 1-4 2-3 3-4 5", "g.graph"),
    "last blank lines lost": ("4 2\n2\n1 3\n2", "1-2 2-3 4", "g.graph"),
}
UCINET = {
    "wrapped": ("DL N=3\nDATA:\n0 1 0 1\n0 1 0 1 0\n", PATH),
    "labels": ("dl n = 3, format = fullmatrix\nlabels:\na,b,c\ndata:\n0 1 0\n1 0 1\n0 1 0\n", ABC),
    "labels a line": ("dl n=3\nlabels:\nAnn Lee\nBob Ray\nCy\ndata:\n0 1 0 1 0 1 0 1 0", PEOPLE),
    "embedded": ("dl n=3\nlabels embedded\ndata:\nc a b\nc 0 0 1\na 0 0 1\nb 1 1 0\n", ABC),
    "no diagonal": ("dl n=3 diagonal=absent\ndata:\n1 0\n1 1\n0 1\n", PATH),
    "lower half": ("dl n=3 format=lowerhalf\ndata:\n0\n1 0\n0 1 0\n", PATH),
    "upper half": ("dl n=3 format=upperhalf diagonal absent\ndata:\n1 0\n1\n", PATH),
    "edge list": ("dl\nformat=edgelist1\nn=4\ndata:\n1 2 0.5\n2 3\n1 3 0\n", "1-2 2-3 4"),
    "named edges": ("dl n=3 format=el1\nlabels embedded:\ndata:\na b\nB c\n", ABC),
    "node list": ("dl n=3 format=nodelist1\ndata:\n2 1 3\n1\n", PATH),
    "counted node list": ("dl n=3 format=nodelist1b\ndata:\n1 2\n0\n1 2\n", PATH),
    "two lists": ("dl n=3 nm=2 format=edgelist1\ndata:\n1 2\n2 3\n!\n1 3\n", PATH),
    "two modes": ("dl nr=2 nc=1\nrow labels:\na c\ncol labels:\nb\ndata:\n1\n1\n", ABC),
    "diagonal first": ("dl diagonal=absent n=3\ndata:\n1 0\n1 1\n0 1", PATH),
    "commas and blanks": ("dl nr 2, nc 3\ndata:\n1 0 0\n0 1 1\n", "L1-R1 L2-R2 L2-R3"),
    "commas only": ("DL,format,edgelist1,N,3\ndata:\n1,2\n2,3\n", PATH),
    "labels like settings": ("dl n=3\nlabels:\nm n 1\ndata:\n0 1 0 1 0 1 0 1 0", "1-n m-n"),
    "missing value": ("dl n=3 format=edgelist1\ndata:\n1 2 1\n2 3 1\n1 3 1E38\n", PATH),
    "equal sides": ("dl nr=2 nc=2\ndata:\n1 1\n0 1\n", "L1-R1 L1-R2 L2-R2"),
    "equal sides, other labels": (
        "dl nr=2 nc=2 labels embedded\ndata:\nb d\na 1 0\nc 1 0\n",
        "a-b b-c d",
    ),
    "equal sides, same labels": ("dl nr=2 nc=2 labels embedded\ndata:\nb a\na 1 0\nb 0 1\n", "a-b"),
    "equal sides, one list": ("dl nr=2 nc=2\nlabels:\na b\ndata:\n0 1\n1 0\n", "a-b"),
    "two modes, unnamed": ("dl nr=1 nc=1 format=edgelist2\ndata:\n1 1\n", "L1-R1"),
}
PAJEK = {
    "both": ('*Vertices 3\n1 "a" 0 0\n2 b\n3 "c"\n*Arcs\n1 2 1 c Red\n*Edges\n2 3\n', ABC),
    "unnamed": ("Prose\n% x\n*vertices 4\n*edges\n1 2\n2 3\n", "1-2 2-3 4"),
    "lists": ("*Vertices 3\n*Arcs\n*Edgeslist\n2 1 3\n", PATH),
    "matrix": ("*Network x\n*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", PATH),
    "same label": ('*Vertices 2\n1 "a"\n2 "a"\n*Edges\n1 2\n', "a (1)-a (2)"),
    "project": ("*Network x\n*Vertices 3\n*Edges\n1 2\n2 3\n*Partition y\n*Vertices 3\n1\n", PATH),
    "other sections": ("*Date 2020\n*Vertices 3\n*Colors\nRed\n*Edges\n1 2\n2 3\n*End\n", PATH),
    "partition within": (
        "*Vertices 3\n*Partition p\n*Vertices 3\n1\n1\n2\n*Edges\n1 2\n2 3\n",
        PATH,
    ),
    "two modes": ("*Vertices 3 1\n*Matrix\n1 1\n", "1-2 1-3"),
}
SIF = {
    "several targets": ("b pp a c\nd\n", "a-b b-c d"),
    "tabs": ("Ann Lee\tknows\tBob Ray\nBob Ray\tknows\tCy\n", PEOPLE),
    "by name": ("a x b\nb y c\n", ABC, "g.sif"),
}
NODES = '<node id="a"/><node id="b"/><node id="c"/>'
EDGES = '<edge source="a" target="b"/><edge source="b" target="c"/>'
LINKS = '[{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]'
INDICES = '[{"source": 0, "target": 1, "value": 2}, {"source": 1, "target": 2, "value": 1}]'
JSON = {
    "ids": (f'{{"nodes": [{{"id": "a"}}, {{"id": "b"}}, {{"id": "c"}}],\n"links": {LINKS}}}', ABC),
    "fenced": (f'```json\n// ties\n{{"edges": {LINKS}}}\n```\n', ABC),
    "no nodes": (f'{{"edges": {LINKS}}}', ABC),
    "empty": ('{"nodes": [],\n"links": []}', ""),
    "indices": (
        f'{{"nodes": [{{"name": "a"}}, {{"name": "b"}}, {{"name": "c"}}], "links": {INDICES}}}',
        ABC,
    ),
    "indices beside ids": (f'{{"nodes": ["a", "b", "c", "d"], "links": {INDICES}}}', "a-b b-c d"),
    "ids before indices": (f'{{"nodes": [2, 0, 1], "links": {INDICES}}}', "0-1 1-2"),
    "names": (
        f'{{"nodes": [{{"name": "c"}}, {{"name": "a"}}, {{"name": "b"}}], "links": {LINKS}}}',
        ABC,
    ),
    "whole nodes": (
        '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": {"id": "a", "index": 0}, '
        '"target": {"id": "b", "index": 1}}]}',
        "a-b",
    ),
    "vis.js": (
        '{"nodes": [{"id": 1, "label": "a"}, {"id": 2, "label": "b"}], '
        '"edges": [{"from": 1, "to": 2}]}',
        "a-b",
    ),
    "graphology": (
        '{"options": {"type": "mixed"}, "nodes": [{"key": "0", "attributes": {"label": "a"}}, '
        '{"key": "b"}], "edges": [{"source": "0", "target": "b", "undirected": true}]}',
        "a-b",
    ),
    "JSON Graph Format": (
        f'{{"graph": {{"nodes": {{"a": {{}}, "b": {{}}, "c": {{}}}}, "edges": {LINKS}}}}}',
        ABC,
    ),
    "adjacency data": (
        '{"nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"id": "b"}], [{"id": "a"}]]}',
        "a-b",
    ),
    "Cytoscape": (
        '{"elements": {"nodes": [{"data": {"id": "1", "name": "a"}}, {"data": {"id": "0"}}], '
        '"edges": [{"data": {"id": "9", "source": 1, "target": 0}}]}}',
        "0-a",
    ),
    "Cytoscape, flat": (
        '[{"data": {"source": "a", "target": "b"}}, {"data": {"id": "a", "source": "x"}}, '
        '{"group": "nodes", "data": {"id": "b"}}]',
        "a-b",
    ),
    "edges as pairs": ('{"nodes": [1, 2, 3, 4], "edges": [[1, 2], [2, 3, 0.5]]}', "1-2 2-3 4"),
    "pairs": ('[["a", "b"],\n ["b", "c"]]', ABC),
    "a pair a line": ('["a", "b"]\n["b", "c"]\n', ABC),
    "neighbors": ('{"1": [2], "2": [1, "3"], "4": []}', "1-2 2-3 4"),
    "vertices called nodes": ('{"nodes": ["edges"], "edges": ["a"]}', "a-edges edges-nodes"),
}
DOT = {
    "chain": ("graph { a -- b -- c; d }", "a-b b-c d"),
    "subgraph as an end": ("strict digraph G {\nb -> {a; c} [weight=2]\n}\n", ABC),
    "lists of ends": ("graph { a, c -- b }", ABC),
    "opened again": ("graph { subgraph s {a} subgraph s {c} -- b }", ABC),
    "ports": ('graph { a:n -- b:"p 1":sw; "b":x -- c }', ABC),
    "quotes": ('graph { "Ann" + " Lee" -- "Bob \\\nRay"; <Bob Ray> -- Cy }', PEOPLE),
    "keywords": (
        'GRAPH { Node [shape=box] edge [a=b; c=d][e=f] graph [] rank=same "node" -- nodes }',
        "node-nodes",
    ),
    "comments": ('/* x -- y */\n# 1\ngraph "g" // {\n{ a -- b /* -- z */ -- c }', ABC),
    "labels": (
        'graph { 0 [label="Ann\\nLee"]; -1.5 [name="Bob Ray"]; Cy [label=<<b>x</b>>]\n'
        "0 -- -1.5 -- Cy }",
        PEOPLE,
    ),
    "several": ("graph x { a -- b -- c } digraph y { d }", ABC),
}
TGF = {
    "labels": ("1 Ann Lee\n2 Bob Ray\n3 Cy\n#\n1 2 knows well\n2 3\n", PEOPLE),
    "no labels": ("1\n2\n3\n4\n#\n1 2\n2 3\n", "1-2 2-3 4"),
    "own numbers": ("1 1\n2 2\n3 3\n#\n1 2 5\n2 3 5\n", PATH),
    "other numbers": ("1 10\n2 20\n#\n1 2\n", "10-20"),
    "named ids": ("x a\ny b\nz c\n#\nx y\ny z\n", ABC),
    "no edges": ("1 a\n2 b\n#\n", "a b"),
    "by name": ("1 2\n2 1\n3 3\n#\n1 2\n1 3\n", PATH, "g.tgf"),
}
LGL = {
    "plain": ("# a\nb\n# b\nc\n# d\n", "a-b b-c d"),
    "star": ("# 2\n1\n3\n", PATH),
    "weights": ("# 2\n1 0.5\n3 2\n", PATH),
    "whole weights": ("# a\nb 1\n# b\nc 2\n", ABC),
    "only integers": ("# 1\n2 5\n# 2\n3 5\n# 3\n4 1\n", "1-2 2-3 3-4"),
    "by name": ("# 2\n1 7\n3 7\n", PATH, "g.lgl"),
}
MULTILINE = {
    "attributes": ("# GMT\n#\n1 1\n2 {'weight': 3}\n2 1\n3 {}\n3 0\n4 0\n", "1-2 2-3 4"),
    "bare": ("b 2\na\nc\n", ABC),
    "bare integers": ("1 1\n2\n2 1\n3\n", PATH, "g.adjlist"),
    "weights": ("b 2\na 1\nc 2\na 0\nc 0\n", ABC),
    "only integers": ("1 2\n2 5\n3 5\n2 1\n3 1\n3 1\n4 2\n4 0\n", "1-2 1-3 2-3 3-4"),
    "blanks and commas": ("Bob Ray,2\nAnn Lee,{}\nCy,{}\nAnn Lee,0\nCy,0\n", PEOPLE),
}
GML_EDGE = "edge [ source 1 target 2 ]"
BY_FORMAT = {
    "json": JSON,
    "dot": DOT,
    "tgf": TGF,
    "lgl": LGL,
    "multiline-adjlist": MULTILINE,
    "edgelist": EDGE_LISTS,
    "matrix": MATRICES,
    "dimacs": DIMACS,
    "mtx": MATRIX_MARKET,
    "metis": METIS,
    "dl": UCINET,
    "pajek": PAJEK,
    "sif": SIF,
    "adjlist": {
        "plain": ("2 1 3\n4\n", "1-2 2-3 4", "g.adjlist"),
        "colons": ("2: 1 3\n1:\n", PATH),
    },
    "dimacs-binary": {"plain": (b"11\np edge 3 2\n\x00\x80\x40", PATH)},
    "bin": {
        "sorted": (words(4, 4, 4, 1, 2, 1, 0, 1, 0, 2, 1), "0-1 1-2 3"),
        "unsorted": (words(4, 3, 4, 1, 2, 1, 1, 2, 0, 1), "0-1 1-2"),
    },
    "graph6": {"several": ("Bg\nBw\n", "0-1 1-2"), "sparse": (">>sparse6<<:Bd\n", "0-1 1-2")},
    "gml": {
        "repeats and accents": (
            'Creator "x"\ngraph [ node [ id 1 label "é" ] node [ id 2 label "a\nb" ] # "\n'
            "edge [ source 1 target 2 ] edge [ source 1 target 2 ] ]",
            "a b-é",
        ),
        "igraph": (
            'Creator "igraph"\nVersion 1\ngraph\n[\nnode [ id 1 name "a&amp;&#98;" age NaN ]\n'
            f"node [ id 02 _x -Inf ]\n{GML_EDGE}\n]\n",
            "2-a&b",
        ),
        "Gephi": (
            "Creator Gephi 0.9\ngraph\n[\nCreator Gephi\n"
            'node\n[\nid Ann Lee\nModularity Class "0"\n]\n'
            'node [ id n-1 label "\\"B\\" Ray" ]\nedge\n[\nsource Ann Lee\ntarget n-1\n]\n]\n',
            '"B" Ray-Ann Lee',
        ),
        "yEd": (
            f'graph\n[\n\thierarchic\t1\n\t{GML_EDGE}\n\tnode [ id 2 label "" ]\n'
            '\tnode [ id 1 label "a"\n'
            'graphics [ fill "#FF0000" Line [ point [ x 1.0E-4 ] ] ] LabelGraphics [ ] ]\n]\n',
            "2-a",
        ),
    },
    "graphml": {
        "no namespace": (f"<graphml><graph>{NODES}{EDGES}</graph></graphml>", ABC),
        "nested": (
            f'<graphml><graph><node id="g"><graph>{NODES}</graph></node>{EDGES}</graph></graphml>',
            "a-b b-c g",
        ),
        "labels and wrong types": (
            '<graphml><key id="k" for="node" attr.name="label" attr.type="int"/><graph>'
            '<node id="0"><data key="k">a</data></node><node id="b"/>'
            '<edge source="0" target="b" directed="true"/></graph></graphml>',
            "a-b",
        ),
    },
    "gexf": {
        "version 1.3": (
            '<?xml version="1.0"?><gexf xmlns="http://gexf.net/1.3" version="1.3"><graph>'
            f"<nodes>{NODES}</nodes><edges>{EDGES}</edges></graph></gexf>",
            ABC,
        )
    },
}
ALL = {
    f"{format}: {trait}": (format, *sample, "graph")[:4]
    for format, samples in BY_FORMAT.items()
    for trait, sample in samples.items()
}
