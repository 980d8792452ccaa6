-- The statement is about an empty control stack, and the general one needs another function.

data Expr = Val Int | Add Expr Expr | Mul Expr Expr

value (Val n) = n
value (Add x y) = value x + value y
value (Mul x y) = value x * value y

data Op = EA Expr | EM Expr | ADD Int | MUL Int

eval (Val n) c = exec c n
eval (Add x y) c = eval x (EA y : c)
eval (Mul x y) c = eval x (EM y : c)

exec [] n = n
exec (EA y : c) n = eval y (ADD n : c)
exec (EM y : c) n = eval y (MUL n : c)
exec (ADD n : c) m = exec c (n+m)
exec (MUL n : c) m = exec c (n*m)

-- spec t: eval x [] = value x
