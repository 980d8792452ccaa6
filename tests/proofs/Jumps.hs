-- Two compilers of one type that call each other, so that each statement needs the other.

data Expr = Val Int | Add Expr Expr | Not Expr | And Expr Expr | If Expr Expr Expr

eval (Val n) = n
eval (Add x y) = eval x + eval y
eval (Not x) = if eval x == 0 then 1 else 0
eval (And x y) = if eval x /= 0 && eval y /= 0 then 1 else 0
eval (If a b c) = if eval a /= 0 then eval b else eval c

data Code = HALT | PUSH Int Code | ADD Code | BR Code Code

comp (Val n) c = PUSH n c
comp (Add x y) c = comp x (comp y (ADD c))
comp (If a b d) c = cond a (comp b c) (comp d c)
comp (Not x) c = cond x (PUSH 0 c) (PUSH 1 c)
comp (And x y) c = cond x (cond y (PUSH 1 c) (PUSH 0 c)) (PUSH 0 c)

cond (Not x) t f = cond x f t
cond (And x y) t f = cond x (cond y t f) f
cond x t f = comp x (BR t f)

exec HALT s = s
exec (PUSH n c) s = exec c (n:s)
exec (ADD c) (m:n:s) = exec c (n+m:s)
exec (BR a b) (n:s) = exec (if n == 0 then b else a) s

-- spec c: exec (comp x c) s = exec c (eval x : s)
-- spec d: exec (cond x t f) s = exec (if eval x /= 0 then t else f) s
