-- Output, on a register machine that gives it as it goes. The proof needs that ++ is associative.
module Output where

import Memory

data Expr = Val Int | Add Expr Expr | Print Expr deriving Show

eval :: Expr -> ([Int], Int)
eval (Val n)   = ([], n)
eval (Add x y) = (early ++ late, n + k)
  where (early, n) = eval x
        (late, k)  = eval y
eval (Print x) = (before ++ [n], n) where (before, n) = eval x

data Code = HALT | LOAD Int Code | STORE Reg Code | ADD Reg Code | PRINT Code deriving Show
type Conf = (Int, Memory Int)

comp :: Expr -> Reg -> Code -> Code
comp (Val n)   _ c = LOAD n c
comp (Add x y) r c = comp x r (STORE r (comp y (next r) (ADD r c)))
comp (Print x) r c = comp x r (PRINT c)

after :: [Int] -> ([Int], Conf) -> ([Int], Conf)
after earlier (later, s) = (earlier ++ later, s)

exec :: Code -> Conf -> ([Int], Conf)
exec HALT        s      = ([], s)
exec (LOAD n c)  (_, m) = exec c (n, m)
exec (STORE r c) (a, m) = exec c (a, set r a m)
exec (ADD r c)   (a, m) = exec c (get r m + a, m)
exec (PRINT c)   (a, m) = after [a] (exec c (a, m))

-- spec comp: freeFrom r m, eval x = (out, n) => exec (comp x r c) (a, m) >= after out (exec c (n, m))
