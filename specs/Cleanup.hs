-- Sums, on a machine that frees each register once it has read it. So it leaves the memory exactly as it
-- found it, and the statements need no order.
-- After Hutton and Bahr, "Compiling a Fifty Year Journey".
module Cleanup where

import Memory

data Expr = Val Int | Add Expr Expr deriving Show

eval :: Expr -> Int
eval (Val n)   = n
eval (Add x y) = eval x + eval y

data Code = HALT | LOAD Int Code | STORE Reg Code | ADD Reg Code deriving Show

compile :: Expr -> Code
compile x = comp x first HALT

comp :: Expr -> Reg -> Code -> Code
comp (Val n)   _ c = LOAD n c
comp (Add x y) r c = comp x r (STORE r (comp y (next r) (ADD r c)))

type Conf = (Int, Memory Int)

exec :: Code -> Conf -> Conf
exec HALT        s      = s
exec (LOAD n c)  (_, m) = exec c (n, m)
exec (STORE r c) (a, m) = exec c (a, set r a m)
exec (ADD r c)   (a, m) = exec c (get r m + a, free r m)

-- spec compile: exec (compile x) (a, empty) = (eval x, empty)
-- spec comp:    freeFrom r m => exec (comp x r c) (a, m) = exec c (eval x, m)
