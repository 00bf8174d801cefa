\ This column stands for a constant in the objective: Constant
Maximize
 profit: 45 chairs + 80 tables + 110 desks + 60 shelves - 500 Constant
Subject To
 wood: 5 chairs + 20 tables + 25 desks + 15 shelves <= 1500
 labour: 2 chairs + 3 tables + 5 desks + 2 shelves <= 360
 finishing: chairs + 2 tables + 2 desks + shelves <= 200
 sets: chairs - 4 tables = 0
Bounds
 desks >= 10
 0 <= shelves <= 30
 Constant = 1
End
