NAME
OBJSENSE
    MAX
ROWS
 N  profit
 L  wood
 L  labour
 L  finishing
 E  sets
COLUMNS
    chairs    profit              45
    chairs    wood                 5
    chairs    labour               2
    chairs    finishing             1
    chairs    sets                 1
    tables    profit              80
    tables    wood                20
    tables    labour               3
    tables    finishing             2
    tables    sets                -4
    desks     profit             110
    desks     wood                25
    desks     labour               5
    desks     finishing             2
    shelves   profit              60
    shelves   wood                15
    shelves   labour               2
    shelves   finishing             1
RHS
    RHS       profit             500
    RHS       wood              1500
    RHS       labour             360
    RHS       finishing           200
BOUNDS
 LO BND       desks               10
 UP BND       shelves             30
ENDATA
