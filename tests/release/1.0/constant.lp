\ This column stands for a constant in the objective: Constant
Maximize
 3 x + 0 y + 10 Constant
Subject To
 c: x <= 2
Bounds
 Constant = 1
End
