-- Nondeterminism by a list of choices, on a register machine: whatever the semantics may give, so may the code.
module Random where

import Memory

data Expr = Val Int | Add Expr Expr | Or Expr Expr deriving Show

-- Each result comes with the choices that lead to it.
eval :: Expr -> [(Int, [Bool])]
eval (Val n)   = [(n, [])]
eval (Add x y) = [(n + m, early ++ late) | (n, early) <- eval x, (m, late) <- eval y]
eval (Or x y)  = map (chosen True) (eval x) ++ map (chosen False) (eval y)
  where chosen b (n, bs) = (n, b : bs)

data Code = HALT | LOAD Int Code | STORE Reg Code | ADD Reg Code | CHOOSE Code Code deriving Show
type Conf = (Int, [Bool], Memory Int)

comp :: Expr -> Reg -> Code -> Code
comp (Val n)   _ c = LOAD n c
comp (Add x y) r c = comp x r (STORE r (comp y (next r) (ADD r c)))
comp (Or x y)  r c = CHOOSE (comp x r c) (comp y r c)

exec :: Code -> Conf -> Conf
exec HALT          s              = s
exec (LOAD n c)    (_, bs, m)     = exec c (n, bs, m)
exec (STORE r c)   (a, bs, m)     = exec c (a, bs, set r a m)
exec (ADD r c)     (a, bs, m)     = exec c (get r m + a, bs, m)
exec (CHOOSE c c') (a, b : bs, m) = exec (if b then c else c') (a, bs, m)

-- spec comp: freeFrom r m, (n, bs) <- eval x => exec (comp x r c) (a, bs ++ rest, m) >= exec c (n, rest, m)
