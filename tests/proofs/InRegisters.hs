-- Variables live in registers, so the proof needs lemmas about `get` and `set`.

data Expr = Val Int | Add Expr Expr | Var Int | Let Expr Expr

eval (Val n) e = n
eval (Add x y) e = eval x e + eval y e
eval (Var i) e = e !! i
eval (Let x y) e = eval y (eval x e : e)

data Code = HALT | LOAD Int Code | STORE Reg Code | ADD Reg Code | FETCH Reg Code

comp (Val n) rs r c = LOAD n c
comp (Add x y) rs r c = comp x rs r (STORE r (comp y rs (next r) (ADD r c)))
comp (Var i) rs r c = FETCH (nth rs i) c
comp (Let x y) rs r c = comp x rs r (STORE r (comp y (r:rs) (next r) c))

exec :: Code -> (Int,Mem) -> (Int,Mem)
exec HALT s = s
exec (LOAD n c) (_,m) = exec c (n,m)
exec (STORE r c) (a,m) = exec c (a,set r a m)
exec (ADD r c) (a,m) = exec c (get r m + a,m)
exec (FETCH r c) (a,m) = exec c (get r m,m)

values [] m = []
values (r:rs) m = get r m : values rs m

nth :: [Reg] -> Int -> Reg
nth [] _ = first
nth (r:rs) i = if i == 0 then r else nth rs (i-1)

-- spec c: freeFrom r m => exec (comp x rs r c) (a,m) >= exec c (eval x (values rs m), m)
