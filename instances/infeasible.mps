* An infeasible model: the orders need more oven time than there is. Flour has no part in that.
* --explain names the three rows that conflict.
NAME          infeasible
OBJSENSE
    MAX
ROWS
 N  profit
 L  oven
 L  flour
 G  bread_orders
 G  cake_orders
COLUMNS
    bread     profit               2
    bread     oven                 1
    bread     flour                2
    bread     bread_orders             1
    cakes     profit               5
    cakes     oven                 3
    cakes     flour                1
    cakes     cake_orders             1
    pies      profit               3
    pies      oven                 2
    pies      flour                1
RHS
    RHS       oven               100
    RHS       flour              300
    RHS       bread_orders            50
    RHS       cake_orders            20
ENDATA
