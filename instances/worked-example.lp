\ The worked example of the formal-simplex method: the slack basis is dual feasible, but not feasible.
\ Two Dantzig pivots on the formal tableau reach the optimum, 14.
Minimize
 cost: 5 x1 + 4 x2 + 4 x3
Subject To
 r1: x1 + 2 x2 + x3 >= 4
 r2: 3 x1 + x2 + 2 x3 >= 7
End
