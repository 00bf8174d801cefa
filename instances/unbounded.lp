\ An unbounded model: nothing limits what can be bought in and sold on at a gain.
\ --explain names the variables that run away.
Maximize
 profit: 7 sold - 4 made - 6 bought
Subject To
 stock: sold - made - bought <= 0
 capacity: made <= 40
End
