-- Sums, on a machine with an accumulator and registers.
-- After Bahr and Hutton, "Calculating Correct Compilers II", section 3.
module Arith where

import Memory

data Expr = Val Int | Add Expr Expr deriving Show

eval :: Expr -> Int
eval (Val n)   = n
eval (Add x y) = eval x + eval y

data Code = HALT | LOAD Int Code | STORE Reg Code | ADD Reg Code deriving Show

compile :: Expr -> Code
compile x = comp x first HALT

-- The code may use the registers from r on, and goes on with c.
comp :: Expr -> Reg -> Code -> Code
comp (Val n)   _ c = LOAD n c
comp (Add x y) r c = comp x r (STORE r (comp y (next r) (ADD r c)))

type Conf = (Int, Memory Int)

exec :: Code -> Conf -> Conf
exec HALT        s      = s
exec (LOAD n c)  (_, m) = exec c (n, m)
exec (STORE r c) (a, m) = exec c (a, set r a m)
exec (ADD r c)   (a, m) = exec c (get r m + a, m)

-- spec spec1:     exec (compile x) (a, empty) >= (eval x, empty)
-- spec spec2:     freeFrom r m => exec (comp x r c) (a, m) >= exec c (eval x, m)
-- spec property8: s <= s' => exec c s' >= exec c s
