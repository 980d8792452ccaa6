-- Nondeterminism: the semantics and the machine both give a list of results.
module Choice where

data Expr = Val Int | Add Expr Expr | Or Expr Expr | Fail deriving Show

eval :: Expr -> [Int]
eval (Val n)   = [n]
eval (Add x y) = [n + m | n <- eval x, m <- eval y]
eval (Or x y)  = eval x ++ eval y
eval Fail      = []

data Code = HALT | PUSH Int Code | ADD Code | FORK Code Code | FAIL deriving Show

comp :: Expr -> Code -> Code
comp (Val n)   c = PUSH n c
comp (Add x y) c = comp x (comp y (ADD c))
comp (Or x y)  c = FORK (comp x c) (comp y c)
comp Fail      _ = FAIL

exec :: Code -> [Int] -> [[Int]]
exec HALT        s           = [s]
exec (PUSH n c)  s           = exec c (n : s)
exec (ADD c)     (m : n : s) = exec c (n + m : s)
exec (FORK c c') s           = exec c s ++ exec c' s
exec FAIL        _           = []

-- spec all:  exec (comp x c) s = do { n <- eval x; exec c (n : s) }
-- spec each: n <- eval x => [n] `elem` exec (comp x HALT) [] = True
