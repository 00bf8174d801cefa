* The worked example of the formal-simplex method: the slack basis is dual feasible, but not feasible.
* Two Dantzig pivots on the formal tableau reach the optimum, 14.
NAME          worked-example
ROWS
 N  cost
 G  r1
 G  r2
COLUMNS
    x1        cost                 5
    x1        r1                   1
    x1        r2                   3
    x2        cost                 4
    x2        r1                   2
    x2        r2                   1
    x3        cost                 4
    x3        r1                   1
    x3        r2                   2
RHS
    RHS       r1                   4
    RHS       r2                   7
ENDATA
