-- The compiler is partial: it is defined only where the semantics is.

data Nat = Z | S Nat
data Expr = Val Int | Add Expr Expr | Var String | Let String Expr Expr

find v ((w,n):e) = if v == w then n else find v e

eval (Val n) e = n
eval (Add x y) e = eval x e + eval y e
eval (Var v) e = find v e
eval (Let v x y) e = eval y ((v,eval x e):e)

data Code = HALT | PUSH Int Code | ADD Code | LOOKUP Nat Code | BIND Code | UNBIND Code

index v (w:ws) = if v == w then Z else S (index v ws)

at Z (x:_) = x
at (S n) (_:xs) = at n xs

comp (Val n) vs c = PUSH n c
comp (Add x y) vs c = comp x vs (comp y vs (ADD c))
comp (Var v) vs c = LOOKUP (index v vs) c
comp (Let v x y) vs c = comp x vs (BIND (comp y (v:vs) (UNBIND c)))

exec HALT s e = s
exec (PUSH n c) s e = exec c (n:s) e
exec (ADD c) (m:n:s) e = exec c (n+m:s) e
exec (LOOKUP i c) s e = exec c (at i e:s) e
exec (BIND c) (n:s) e = exec c s (n:e)
exec (UNBIND c) s (_:e) = exec c s e

-- spec c: exec (comp x (map fst e) c) s (map snd e) = exec c (eval x e : s) (map snd e)
