-- `let` with names, on a register machine whose numbers are tagged. The proof needs a law of `find`, which the
-- prover works out.
module Names where

import Memory

data Expr = Val Int | Mul Expr Expr | Var String | Let String Expr Expr deriving Show

find :: String -> [(String, a)] -> a
find v ((w, n) : rest)
  | v == w    = n
  | otherwise = find v rest

eval :: Expr -> [(String, Int)] -> Int
eval (Val n)     _ = n
eval (Mul x y)   e = eval x e * eval y e
eval (Var v)     e = find v e
eval (Let v x y) e = eval y ((v, eval x e) : e)

data Code = HALT | LOAD Int Code | STORE Reg Code | MUL Reg Code | FIND String Code | BIND String Code
          | UNBIND Code deriving Show
newtype Boxed = Box Int deriving Show
type Conf = (Int, [(String, Boxed)], Memory Int)

comp :: Expr -> Reg -> Code -> Code
comp (Val n)     _ c = LOAD n c
comp (Mul x y)   r c = comp x r (STORE r (comp y (next r) (MUL r c)))
comp (Var v)     _ c = FIND v c
comp (Let v x y) r c = comp x r (BIND v (comp y r (UNBIND c)))

boxed :: [(String, Int)] -> [(String, Boxed)]
boxed e = [(v, Box n) | (v, n) <- e]

exec :: Code -> Conf -> Conf
exec HALT        s             = s
exec (LOAD n c)  (_, e, m)     = exec c (n, e, m)
exec (STORE r c) (a, e, m)     = exec c (a, e, set r a m)
exec (MUL r c)   (a, e, m)     = exec c (a * get r m, e, m)
exec (FIND v c)  (_, e, m)     = exec c (n, e, m) where Box n = find v e
exec (BIND v c)  (a, e, m)     = exec c (a, (v, Box a) : e, m)
exec (UNBIND c)  (a, _ : e, m) = exec c (a, e, m)

-- spec comp: freeFrom r m => exec (comp x r c) (a, boxed e, m) >= exec c (eval x e, boxed e, m)
