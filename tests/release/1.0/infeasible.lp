Maximize
 profit: 2 bread + 5 cakes + 3 pies
Subject To
 oven: bread + 3 cakes + 2 pies <= 100
 flour: 2 bread + cakes + pies <= 300
 bread_orders: bread >= 50
 cake_orders: cakes >= 20
End
