* An unbounded model: nothing limits what can be bought in and sold on at a gain.
* --explain names the variables that run away.
NAME          unbounded
OBJSENSE
    MAX
ROWS
 N  profit
 L  stock
 L  capacity
COLUMNS
    sold      profit               7
    sold      stock                1
    made      profit              -4
    made      stock               -1
    made      capacity             1
    bought    profit              -6
    bought    stock               -1
RHS
    RHS       capacity            40
ENDATA
