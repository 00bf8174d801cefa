\ How many tables and chairs should the workshop make?
Maximize
 profit: 3 tables + 5 chairs
Subject To
 wood: tables + 2 chairs <= 8
 hours: 3 tables + 2 chairs <= 12
End
