c chordal root 1
c chordal vertex 1 "a b"
c chordal vertex 3 [0, 1]
c chordal bag 1 "top"
c chordal bag 3 ["end", 3]
s td 3 3 3
b 1 1
b 2 1 2 3
b 3 1 3
1 2
2 3
