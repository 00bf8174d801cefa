\ A transport: two plants serve three towns at least cost.
\ Supply equals demand, so one of the five equalities is redundant, and the optimal basis is degenerate.
Minimize
 cost: 4 north_ash + 6 north_elm + 9 north_oak + 5 south_ash + 3 south_elm + 7 south_oak
Subject To
 north: north_ash + north_elm + north_oak = 50
 south: south_ash + south_elm + south_oak = 60
 ash: north_ash + south_ash = 30
 elm: north_elm + south_elm = 45
 oak: north_oak + south_oak = 35
End
