* A diet: the cheapest servings that meet a day's needs (the figures are made up).
* It shows "at least" rows, whose duals are the prices of the nutrients, and upper bounds that bind.
NAME          diet
ROWS
 N  cost
 G  energy
 G  protein
 G  calcium
 G  iron
COLUMNS
    oats      cost               0.3
    oats      energy              15
    oats      protein              5
    oats      calcium              2
    oats      iron                 2
    milk      cost               0.9
    milk      energy              12
    milk      protein              8
    milk      calcium             30
    eggs      cost               1.2
    eggs      energy              14
    eggs      protein             12
    eggs      calcium              5
    eggs      iron                 2
    beans     cost               0.6
    beans     energy              22
    beans     protein             14
    beans     calcium              8
    beans     iron                 4
    spinach   cost               0.8
    spinach   energy               2
    spinach   protein              3
    spinach   calcium             10
    spinach   iron                 3
RHS
    RHS       energy             180
    RHS       protein             90
    RHS       calcium            100
    RHS       iron                24
BOUNDS
 UP BND       oats                 4
 UP BND       beans                3
ENDATA
