"""A small file of each format and dialect: (name, content, its edges, its number of vertices)."""

GRAPHML = """<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="w" for="edge" attr.name="weight" attr.type="double"><default>7</default></key>
  <key id="c" for="node" attr.name="weight"/>
  <graph edgedefault="undirected">
    <edge source="a" target="b"><data key="w"> 2.5 </data></edge>
    <node id="a"><data key="c">4</data></node>
    <node id="b"><graph edgedefault="undirected"><node id="c"/></graph></node>
    <node id="d"><port name="p"/></node>
    <edge source="b" target="c"/>
  </graph>
</graphml>
"""

GEXF = """<gexf xmlns:viz="v"><graph defaultedgetype="directed">
<attributes class="node">
<attribute id="0" title="size"><default>1</default></attribute></attributes>
<nodes>
<node id="a" label="A"><viz:position x="1" y="2"/></node>
<node id="b"><attvalues><attvalue for="0" value="3"/></attvalues><viz:position x="3" y="4"/></node>
</nodes>
<edges><edge id="0" source="a" target="b" weight="0.5"/><edge source="b" target="a"/></edges>
</graph></gexf>
"""

GML = """Creator "someone"
# a comment
graph
[
  node [ id 1 label "Zo&#235;[1]" graphics [ x 1.0 y 2.0 ] ]
  node [ id 2 label "Ann&amp;co" graphics [ x 0.0 y 0.0 ] ]
  edge [ source 1 target 2 weight 1.5E1 ]
  edge [ source 1 target 02 weight -2 ]
  directed 1
]
"""

DOT = """/* top */ strict graph "G" {
  rankdir = LR; node [shape=box]  // comment
  edge [weight=2]
  a:port:n -- { b; c } [color="red"]
  subgraph inner { edge [weight=3]; c -- "d" + "e" -- 1.5 }
  b -- a [weight=9]
  lonely [label=<<b>x</b>>]
  f, g -- a
}
"""

PAJEK = """% comment
*Network test
*Vertices 4
1 "a" 0.1 0.2 0.5 ic Red
2 "b"
3 c
*Arcs :1 "likes"
1 2 2.5 c Blue
*Edges
2 3 c Red
*Arcslist
4 1 2
*Partition groups
*Vertices 4
1
1
2
2
"""

GDF = """nodedef> name VARCHAR,label VARCHAR, size DOUBLE default 1
a,'Lee, Ann',2
b,'O'Hara'
c
edgedef>node1 VARCHAR,node2 VARCHAR,Weight DOUBLE,directed BOOLEAN default false,color VARCHAR
a,b,2.5,true,'1,2,3'
"b",d,4
"""

YED = """<graphml xmlns:y="y"><key id="d6" for="node" yfiles.type="nodegraphics"/>
<graph edgedefault="directed">
<node id="n0"><data key="d6"><y:ShapeNode><y:NodeLabel>Ann<y:LabelModel/></y:NodeLabel>
</y:ShapeNode></data></node>
<node id="n1"><data key="d6"><y:ShapeNode><y:NodeLabel>Bob</y:NodeLabel></y:ShapeNode></data></node>
<edge source="n0" target="n1"/>
</graph></graphml>
"""

GFA = "H\tVN:Z:1.0\nS\ta\tACGT\nS\tb\t*\tLN:i:9\nS\tc\tGG\n"

GEOJSON = """{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"weight": 8},
 "geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 0], [2, 0], [4, 0]]}},
{"type": "Feature", "properties": {"weight": 5},
 "geometry": {"type": "MultiLineString", "coordinates": [[[1.0, 0, 7], [1, 3]]]}},
{"type": "Feature", "properties": null, "geometry": {"type": "Point", "coordinates": [9, 9]}}
]}
"""

TSP = "NAME : x\nCOMMENT : a: b\nTYPE : TSP (note)\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : "
OPLIB = TSP.replace("TSP (note)", "OP\nCOST_LIMIT : 9") + (
    "EUC_2D\nNODE_COORD_SECTION\n1 0 0\n3 0 4e0\n2 -3 0\n"
    "NODE_SCORE_SECTION\n1 0\n2 7\n3 5\nDEPOT_SECTION\n1\n-1\nEOF\n"
)
ATSP = (
    "TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX \n"
    "EDGE_WEIGHT_SECTION\n 9999 0\n4\n9999\n"
)
HCP = "NAME: x\nTYPE : HCP\nDIMENSION : 4\n"
MTX = "%%MatrixMarket matrix "

FILES = [
    ("a.txt", "1 2\n\n  2\t 01 \n", "1-2 2-01", 3),
    ("a.txt", "# note\na b 2.5 # why\n% note\nb c -1e1\n", "a-b:2.5 b-c:-10", 3),
    ("a.txt", "# Graph: x\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n", "0-1 1-2", 3),
    ("a.txt", "# from to cost\n0 1 4\n1 2 5\n", "0-1:4 1-2:5", 3),
    ("a.txt", "0,0 0,1\n0,1 1,1\n", "0,0-0,1 0,1-1,1", 3),
    ("a.txt", "a b 1,5\nb c 2\n", "a-b:1.5 b-c:2", 3),
    ("a.txt", "a\t\tb\nb\t\tc\n", "a-b b-c", 3),
    ("a.txt", "1 2\t5\n2 3\t6\n", "1-2:5 2-3:6", 3),
    ("a.txt", "a b {'weight': 2, 'x': 1}\nb c {'weight': np.float64(0.5)}\n", "a-b:2 b-c:.5", 3),
    ("a.txt", "3 2\n1 2 7\n2 3 8\n", "1-2:7 2-3:8", 3),
    ("a.txt", "4 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n", "1-2 1-3 1-4 2-3 2-4 3-4", 4),
    ("a.txt", "s 1 2\n1 2 5\n2 3 4\n", "s-1:2 1-2:5 2-3:4", 4),
    ("a.txt", "c d\np q\n", "c-d p-q", 4),
    ("a.txt", "x y 1 \t\ny z 2 \t\n", "x-y:1 y-z:2", 3),
    ("a.csv", ",0,1,2\n0,5,6,1\n1,6,7,2\n2,7,8,3\n", "5-6:1 6-7:2 7-8:3", 4),
    ("a.csv", "a,b\n# so, far\n#b,a\n", "a-b a-#b", 3),
    ("a.txt", "x y\n", "x-y", 2),
    ("out.a", "% asym posweighted\n% 2 3 3\n1 2  1.5 99\n3 2 2 99\n", "1>2:1.5 3>2:2", 3),
    ("out.a", "% bip unweighted\n1 1\n2 1\n", "L1-R1 L2-R1", 3),
    ("a.csv", "weight,To,From\n2,a,b\n3,b,c\n", "a-b:2 b-c:3", 3),
    ("a.csv", '"","from","to"\n"1","a","b"\n"2","b","c"\n', "a-b b-c", 3),
    ("a.csv", "from,to\n1,a,b\n2,b,c\n", "a-b b-c", 3),
    ("a.csv", "line,stop1,stop2\nred,a,b\nred,b,c\n", "a-b b-c", 3),
    ("a.csv", "id,user,item,weight\n1,u1,i1,4\n2,u2,i1,5\n", "u1-i1:4 u2-i1:5", 3),
    ("a.csv", "0,1\nann,bob\nbob,cy\n", "ann-bob bob-cy", 3),
    ("a.csv", "from,to\na,b\nfrom,to\nb,c\n", "a-b b-c", 3),
    ("a.csv", "a,b\nc,d\n", "a-b c-d", 4),
    ("a.csv", "5|1,5|2\n5|2,nan\n", "5|1-5|2 5|2-nan", 3),
    ("a.csv", "source,target\n", "", 0),
    ("a.csv", ",a,b,c\nb,2,0,\na,0,2.0,1\nc,1,0,0\n", "a-b:2 a-c:1", 3),
    ("a.csv", "x;y;z\n0;1,5;0\n0;0;1\n0;0;0\n", "x>y:1.5 y>z:1", 3),
    ("a.csv", ",0,1\n0,0,1\n1,0,0\n", "0>1", 2),
    ("a.txt", "0 1 0 0\n1 0 2 0\n0 2 0 0\n0 0 0 0\n", "0-1:1 1-2:2", 4),
    ("a.col", "c x\np edge 4 2\nn 1 5\ne 1 2\nc y\ne 2 3\n", "1-2 2-3", 4),
    ("a.col", "p edge 3 4\ne 1 2\ne 2 3\n", "1-2 2-3", 3),
    ("a.col", "p edge 3 1\ne 1 2\ne 2 1\n", "1-2 1-2", 3),
    ("a.col", "p 3 1\ne 1 3 4\n", "1-3:4", 3),
    ("a.gr", "p sp 3 2\na 1 2 5\na 2 1 5.0\n", "1-2:5", 3),
    ("a.gr", "p sp 2 2\na 1 2 5\na 2 1 6\n", "1>2:5 2>1:6", 2),
    ("a.gr", "c x\np tw 3 2\n1 2\n3 2\n", "1-2 2-3", 3),
    ("a.graph", "% x\n5 2\n2\n1 4\n\n% y\n2\n", "1-2 2-4", 5),
    ("a.graph", "4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 2-3 3-4 1-4", 4),
    ("a.graph", "3 1 011 2\n1 1 2 7\n2 2 1 7\n3 3\n", "1-2:7", 3),
    ("a.hcp", HCP + "EDGE_DATA_SECTION\n 1 2 2\n3\n-1\nEOF\n", "1-2 2-3", 4),
    ("a.hcp", HCP + "FIXED_EDGES :\n1 4\n-1\nEDGE_DATA_SECTION\n1 2\n-1\n", "1-2 1-4", 4),
    (
        "a.hcp",
        HCP + "EDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n4 -1\n3 4 -1\n-1\n",
        "1-2 1-3 3-4",
        4,
    ),
    ("a.mtx", MTX + "coordinate real symmetric\n%\n3 3 2\n2 1 0\n3 1 1e-3\n", "1-2:0 1-3:.001", 3),
    ("a.mtx", MTX + "coordinate pattern general\n3 3 2\n1 2\n2 3\n", "1>2 2>3", 3),
    ("a.mtx", MTX + "coordinate integer skew-symmetric\n2 2 1\n2 1 4\n", "2>1:4 1>2:-4", 2),
    ("a.mtx", MTX + "array real general\n2 2\n0\n3\n0.0\n0\n", "2>1:3", 2),
    ("a.mtx", MTX + "array real symmetric\n3 3\n0\n1\n0\n0\n2\n0\n", "1-2:1 2-3:2", 3),
    ("a.gml", GML, "Zoë[1]>Ann&co:15 Zoë[1]>Ann&co:-2", 2),
    ("a.gml", 'graph[node[id 5 label "a"]node[id 6 label "a"]edge[source 5 target 6]]', "5-6", 2),
    ("a.graphml", GRAPHML, "a-b:2.5 b-c:7", 4),
    (
        "a.graphml",
        GRAPHML.replace('target="c"', 'target="c" directed="true"'),
        "a>b:2.5 b>a:2.5 b>c:7",
        4,
    ),
    ("a.gexf", GEXF, "a>b:.5 b>a:1", 2),
    ("a.net", PAJEK, "a>b:2.5 b>c:1 c>b:1 4>a:1 4>b:1", 4),
    ("a.net", "*vertices 3\n*arcs\n*edges\n1 2\n", "1-2:1", 3),
    ("a.net", "*Vertices 2\n*Matrix\n0 2\n2 0\n", "1-2:2", 2),
    ("a.dot", DOT, "a-b:9 a-c:2 c-de:3 de-1.5:3 a-f:2 a-g:2", 8),
    ("a.gv", 'DiGraph { a -> b -> "\\"c" ; a -> b }', 'a>b a>b b>"c', 3),
    (
        "a.json",
        '{"directed": true, "nodes": [{"id": 1}, {"id": "01"}, {"id": 0}],\n'
        ' "links": [{"source": 1, "target": "01", "weight": 0.10}]}',
        "1>01:.1",
        3,
    ),
    ("a.json", '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":0,"target":1}]}', "a-b", 2),
    (
        "a.json",
        '{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}],'
        ' "edges": [{"data": {"source": "a", "target": "b"}}]}}',
        "a-b",
        2,
    ),
    ("a.json", '[["a", "b", 2], ["b", "c", 3]]', "a-b:2 b-c:3", 3),
    # The three examples of nauty's definition of these formats.
    ("a.g6", ">>graph6<<DQc\n", "0-2 0-4 1-3 3-4", 5),
    ("a.s6", ":Fa@x^\n", "0-1 0-2 1-2 5-6", 7),
    ("a.d6", "&DI?AO?\n", "0>2 0>4 3>1 3>4", 5),
    ("a.map", "type octile\nheight 2\nwidth 3\nmap\nS@T\n.GW\n", "0,0-0,1 0,1-1,1", 3),
    ("a.txt", "####\n#..#\n##.#\n", "1,1-2,1 2,1-2,2", 3),
    ("a.intervals", "a 0 2\nb 2 3\nc 3.5 4\n", "a-b", 3),
    ("a.intervals", "Title\nend;name;start;weight\n2;a;0;1\n3;b;1,5;1\n", "a-b", 2),
    ("a.perm", "3 1, 2\n4\n", "1-3 2-3", 4),
    ("a.maze", "#S##\n#v.E\n", "1,0>1,1 2,1>1,1 2,1>3,1 3,1>2,1", 4),
    ("a.net", "Ferries, 2 of them\n\n*Vertices 2\n*Edges\n1 2\n", "1-2:1", 2),
    ("a.paj", "*Network x\n*Vertices 2\n*Arcs\n1 2\n*Network y\n*Vertices 3\n", "1>2:1", 2),
    ("a.graphml", YED, "n0>n1", 2),
    ("a.sif", "a pp b c\nb pd c\na pp b\nd\n", "a-b a-c b-c", 4),
    ("a.sif", "a\tbinds to\tc\nc\tbinds to\td\te\n", "a-c c-d c-e", 4),
    ("a.sif", "1 pp 2\n2 pp 3\n", "1-2 2-3", 3),
    ("a.adjlist", "#x.py\n# GMT today\n# \n0 1\n1 2\n2\n3\n", "0-1 1-2", 4),
    ("a.adjlist", "a b c\nb a\nc a\n", "a-b a-c", 3),
    ("a.adjlist", "1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3\n5\n", "1-2 1-3 1-4 2-3 2-4 3-4", 5),
    ("a.adjlist", "1: 2 3\n2: 3\n4:\n", "1-2 1-3 2-3", 4),
    ("a.adjlist", "a -> b, c\nb -> d\n", "a>b a>c b>d", 4),
    ("a.adjlist", "#x\nz 0\na 2\nb {'weight': 2}\nc {'weight': 3}\nb 0\n", "a-b:2 a-c:3", 4),
    ("a.lgl", "# a\nb\nc\n# d\n# b\nc\n", "a-b a-c b-c", 4),
    ("a.lgl", "# a\nb 1.5\nc 2\n# b\nc 3\n", "a-b:1.5 a-c:2 b-c:3", 3),
    ("a.tgf", "1 Ann\n2 Bob\n3 Cy Fox\n#\n1 2 is fond of\n", "Ann-Bob", 3),
    ("a.tgf", "1\n2\n3\n#\n1 2 4\n3 2 0.5\n", "1-2:4 2-3:.5", 3),
    ("a.gdf", GDF, "a>b:2.5 b>d:4 d>b:4", 4),
    ("a.dl", "DL n=4\nformat = edgelist1\nlabels embedded:\ndata:\na b 2\nB,c\n", "a-b:2 b-c:1", 4),
    ("a.dl", "dl n 3, format=nodelist1\nlabels:\nx,y z\ndata:\n1 2 3\n2 1\n", "x-y x-z", 3),
    ("a.dl", "dl N = 3\nData:\n0 1 0 0 0\n2\n0 0 0\n", "1>2:1 2>3:2", 3),
    ("a.dl", "dl n=2 labels embedded\ndata:\n a b\nb 3 0\na 0 3\n", "a-b:3", 2),
    ("a.dl", "DL\nN=3\nFORMAT = LOWERHALF DIAGONAL ABSENT\nDATA:\n4\n0 5\n", "1-2:4 2-3:5", 3),
    ("a.dl", "dl n=2 format=upperhalf\ndata:\n0 4\n0\n", "1-2:4", 2),
    (
        "a.dl",
        'DL\nN=2 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"a"\n"b"\n'
        'COLUMN LABELS:\n"a"\n"b"\nLEVEL LABELS:\n"x"\n"y"\nDATA:\n0 1\n1 0\n0 0\n7 0\n',
        "a-b:1",
        2,
    ),
    ("a.dl", "dl nr=2, nc=2\ndata:\n1 0\n1 1\n", "L1-R1 L2-R1 L2-R2", 4),
    ("a.gfa", GFA + "L\ta\t+\tb\t+\t2M\nL\tb\t-\ta\t-\t2M\nP\tp\ta+,b+\t*\n", "a>b", 3),
    ("a.gfa", GFA + "L\tb\t-\ta\t-\t*\nL\tc\t-\tb\t-\t*\n", "a>b b>c", 3),
    ("a.oplib", OPLIB, "1-2:3 1-3:4 2-3:5", 3),
    (
        "a.tsp",
        TSP + "EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_DIAG_ROW\nEDGE_WEIGHT_SECTION\n0 7 0 8 0 0\n"
        "DISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n3 2 0\nEOF\n",
        "1-2:7 1-3:8 2-3:0",
        3,
    ),
    ("a.atsp", ATSP, "1>2:0 2>1:4", 2),
    ("a.geojson", GEOJSON, "0,0-1,0:2 1,0-4,0:6 1,0-1,3:5", 4),
    (
        "a.jsonl",
        '{"from": "a", "to": "b", "weight": 2}\n\n{"from": "b", "to": 1, "weight": 3}\n',
        "a-b:2 1-b:3",
        3,
    ),
    ("a.jsonl", '["a", "b"]\n["b", "c"]\n', "a-b b-c", 3),
    (
        "a.jsonl",
        '{"id": "a"}\n{"id": "b"}\n{"id": "c"}\n{"id": 7, "src": "a", "dst": "b"}\n',
        "a-b",
        3,
    ),
    (
        "a.jsonl",
        '{"node": 1, "neighbors": [2, 3]}\n{"node": 2, "neighbors": [3]}\n',
        "1>2 1>3 2>3",
        3,
    ),
    ("a.json", '{"source": "a", "target": "b"}', "a-b", 2),
    ("a.json", '// by hand\n{"a#": ["b//", ], /* x */ "b//": ["a#"],\n}', "a#-b//", 2),
    ("a.json", "{1: [2, 'it\"s'], 2: [1], 'it\"s': [1]}", '1-2 1-it"s', 3),
    ("a.json", '[["0", "2", "0"], ["2", "0", "0"], ["0", "0", "0"]]', "0-1:2", 3),
    ("a.json", '[["to", "from"], ["a", "b"], ["b", "c"]]', "a-b b-c", 3),
    ("a.json", '[["", "a", "b"], ["a", 0, 4], ["b", 4, 0]]', "a-b:4", 2),
    ("a.json", '[["a", "knows", "b"], ["b", "knows", "c"], ["c", "knows", "d"]]', "a-b b-c c-d", 4),
    ("a.jsonl", '{"a": ["b"]}\n{"b": ["c"]}\n', "a>b b>c", 3),
    ("a.adjlist", "1:2,3,-1\n2:3,-1\n3:-1\n", "1-2 1-3 2-3", 3),
    ("a.sif", "a\tbinds\tb\nb\tblocks\tc\nc\tcuts\td\n", "a-b b-c c-d", 4),
    ("a.gdf", "nodedef>name\nedgedef>node1,node2,Type\nb,a,Directed\n", "b>a", 2),
    ("a.net", "*** Ferries ***\n*Vertices 2\n*Arcs\n1 2\n", "1>2:1", 2),
    ("a.dot", "graph\xa0{\xa0a\xa0--\xa0b\xa0}", "a-b", 2),
    ("a.json", '{"towns": ["a", "b"], "roads": [{"from": "a", "to": "b"}]}', "a-b", 2),
    ("a.json", '{"a": ["x"], "b": ["x", "y"]}', "a>x b>x b>y", 4),
    ("a.json", '{"1": [2, 3], "2": [1], "3": [1], "4": []}', "1-2 1-3", 4),
    (
        "a.json",
        '{"source": ["a"], "a": ["target"], "target": ["data"], "data": ["a"]}',
        "source>a a>target target>data data>a",
        4,
    ),
    ("a.json", '{"a": {"b": 2}, "b": {"a": 2.0, "c": 1}, "c": {"b": 1}}', "a-b:2 b-c:1", 3),
    ("a.json", '{"a": {"b": {"weight": 2}}, "b": {"a": {"weight": 3}}}', "a>b:2 b>a:3", 2),
    (
        "a.json",
        '{"graph": {"a": [["b", 2], ["c", 1]], "b": [{"to": "c", "weight": 4}]}}',
        "a>b:2 a>c:1 b>c:4",
        3,
    ),
    ("a.json", '{"a": {"a": 0, "b": 0}, "b": {"a": 5, "b": 0}}', "b>a:5", 2),
    ("a.json", '{"directed": false, "adjacency": {"a": ["b"], "b": ["c"]}}', "a-b b-c", 3),
    ("a.json", '{"source": ["a", "b"], "target": ["b", "c"]}', "a-b b-c", 3),
    ("a.json", '{"u": {"0": "a", "1": "b"}, "v": {"1": "c", "0": "b"}}', "a-b b-c", 3),
    ("a.json", '{"0": {"from": "a", "to": "b"}, "1": {"from": "b", "to": "c"}}', "a-b b-c", 3),
    ("a.json", '{"columns": ["to", "from"], "index": [0], "data": [["a", "b"]]}', "a-b", 2),
    ("a.json", "[[0, 2, 0, null], [0, 0, 1, 0], [0, 0, 0, 0], [0, 0, 0.0, 0]]", "0>1:2 1>2:1", 4),
    ("a.json", "[[0, 1, 0], [1, 0, 1], [0, 1, 0]]", "0-1:1 1-2:1", 3),
    ("a.json", "[[1, 2, 5], [2, 3, 6], [3, 1, 7]]", "1-2:5 2-3:6 1-3:7", 3),
    ("a.json", "[[1, 2], [2], []]", "0>1 0>2 1>2", 3),
    ("a.json", '{"labels": ["a", "b"], "matrix": [[0, 3], [3, 0]]}', "a-b:3", 2),
    (
        "a.json",
        '[{"data": {"id": "e", "source": "a", "target": "b"}}, {"data": {"id": "a"}},\n'
        ' {"group": "nodes", "data": {"id": "b", "source": "web"}}, {"data": {"id": "c"}}]',
        "a-b",
        3,
    ),
    (
        "a.json",
        '{"graph": {"nodes": {"a": {}, "b": {"label": "B"}},\n'
        ' "edges": [{"source": "b", "target": "a", "metadata": {"weight": 2}}]}}',
        "b>a:2",
        2,
    ),
    ("a.json", '{"graphs": [{"directed": false, "edges": [["b", "a"]]}, {"edges": []}]}', "a-b", 2),
]
