\ The workshop again. Profit comes first, and may fall by a tenth to save hours.
Maximize multi-objectives
 profit: Priority=2 RelTol=0.1
   3 tables + 5 chairs
 time_spent: Priority=1 Weight=-1
   3 tables + 2 chairs
Subject To
 wood: tables + 2 chairs <= 8
 hours: 3 tables + 2 chairs <= 12
End
