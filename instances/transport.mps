* A transport: two plants serve three towns at least cost.
* Supply equals demand, so one of the five equalities is redundant, and the optimal basis is degenerate.
NAME          transport
ROWS
 N  cost
 E  north
 E  south
 E  ash
 E  elm
 E  oak
COLUMNS
    north_ash  cost                 4
    north_ash  north                1
    north_ash  ash                  1
    north_elm  cost                 6
    north_elm  north                1
    north_elm  elm                  1
    north_oak  cost                 9
    north_oak  north                1
    north_oak  oak                  1
    south_ash  cost                 5
    south_ash  south                1
    south_ash  ash                  1
    south_elm  cost                 3
    south_elm  south                1
    south_elm  elm                  1
    south_oak  cost                 7
    south_oak  south                1
    south_oak  oak                  1
RHS
    RHS       north               50
    RHS       south               60
    RHS       ash                 30
    RHS       elm                 45
    RHS       oak                 35
ENDATA
