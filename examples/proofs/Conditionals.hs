-- Comparisons and conditionals, on a register machine. The machine compares the other way round, and
-- the compiler has a short cut for a literal.
module Conditionals where

import Memory

data Expr = Val Int | Sub Expr Expr | Leq Expr Expr | Equal Expr Expr | If Expr Expr Expr deriving Show

eval :: Expr -> Int
eval (Val n)     = n
eval (Sub x y)   = eval x - eval y
eval (Leq x y)   = if eval x <= eval y then 1 else 0
eval (Equal x y) = if eval x == eval y then 1 else 0
eval (If k x y)  = if eval k == 0 then eval y else eval x

data Code = HALT | LOAD Int Code | STORE Reg Code | SUB Reg Code | LESS Reg Code | NOT Code | DEC Int Code
          | BRANCH Code Code deriving Show

comp :: Expr -> Reg -> Code -> Code
comp (Val n)         _ c = LOAD n c
comp (Sub x (Val n)) r c = comp x r (DEC n c)
comp (Sub x y)       r c = both x y r (SUB r c)
comp (Leq x y)       r c = both x y r (LESS r (NOT c))
comp (Equal x y)     r c = both x y r (SUB r (NOT c))
comp (If k x y)      r c = comp k r (BRANCH (comp x r c) (comp y r c))

both :: Expr -> Expr -> Reg -> Code -> Code
both x y r c = comp x r (STORE r (comp y (next r) c))

exec :: Code -> (Int, Memory Int) -> (Int, Memory Int)
exec HALT          s      = s
exec (LOAD n c)    (_, m) = exec c (n, m)
exec (STORE r c)   (a, m) = exec c (a, set r a m)
exec (SUB r c)     (a, m) = exec c (get r m - a, m)
exec (LESS r c)    (a, m) = exec c (fromEnum (a < get r m), m)
exec (DEC n c)     (a, m) = exec c (a - n, m)
exec (NOT c)       (a, m) = exec c (fromEnum (a == 0), m)
exec (BRANCH c c') (a, m) = exec (if a /= 0 then c else c') (a, m)

-- spec comp: freeFrom r m => exec (comp x r c) (a, m) >= exec c (eval x, m)
