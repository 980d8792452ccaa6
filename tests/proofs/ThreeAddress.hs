-- Code as a list on registers alone: the second part runs on a memory that is only known to be large enough.

type Reg = Int
data Expr = Val Int | Add Expr Expr | Neg Expr

eval (Val n) = n
eval (Add x y) = eval x + eval y
eval (Neg x) = - eval x

data I = LI Reg Int | ADD Reg Reg Reg | NEG Reg

comp :: Expr -> Reg -> [I]
comp (Val n) r = [LI r n]
comp (Add x y) r = comp x r ++ comp y (r+1) ++ [ADD r r (r+1)]
comp (Neg x) r = comp x r ++ [NEG r]

step :: Mem -> I -> Mem
step m (LI r n) = set r n m
step m (ADD d a b) = set d (get a m + get b m) m
step m (NEG r) = set r (0 - get r m) m

run c m = foldl step m c

-- spec c: freeFrom r m => run (comp x r) m >= set r (eval x) m
-- spec t: get 0 (run (comp x 0) empty) = eval x
