\ A diet: the cheapest servings that meet a day's needs (the figures are made up).
\ It shows "at least" rows, whose duals are the prices of the nutrients, and upper bounds that bind.
Minimize
 cost: 0.3 oats + 0.9 milk + 1.2 eggs + 0.6 beans + 0.8 spinach
Subject To
 energy: 15 oats + 12 milk + 14 eggs + 22 beans + 2 spinach >= 180
 protein: 5 oats + 8 milk + 12 eggs + 14 beans + 3 spinach >= 90
 calcium: 2 oats + 30 milk + 5 eggs + 8 beans + 10 spinach >= 100
 iron: 2 oats + 2 eggs + 4 beans + 3 spinach >= 24
Bounds
 oats <= 4
 beans <= 3
End
