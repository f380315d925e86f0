graph [
  directed 1
  node [
    id 0
    label "a"
    size 3
  ]
  node [
    id 1
    label "b"
    size 1
  ]
  node [
    id 2
    label "c"
    size 4
  ]
  node [
    id 3
    label "d"
    size 1
  ]
  node [
    id 4
    label "e"
    size 5
  ]
  edge [
    source 0
    target 1
  ]
  edge [
    source 1
    target 2
  ]
  edge [
    source 3
    target 2
  ]
  edge [
    source 3
    target 4
  ]
]
