Maximize
 profit: 7 sold - 4 made - 6 bought
Subject To
 stock: sold - made - bought <= 0
 capacity: made <= 40
End
