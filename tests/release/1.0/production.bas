NAME
* 4 rows, 4 columns
 XU chairs    wood
 XU tables    labour
 XL shelves   sets
ENDATA
