-- Statements within expressions and expressions within statements, so the two inductions need each other.
module Blocks where

data Expr = Val Int | Get | Add Expr Expr | Do [Stmt] Expr deriving Show
data Stmt = Put Expr | When Expr [Stmt] deriving Show

eval :: Expr -> Int -> (Int, Int)
eval (Val n)   q = (n, q)
eval Get       q = (q, q)
eval (Add x y) q = let { (n, q') = eval x q; (m, q'') = eval y q' } in (n + m, q'')
eval (Do ps x) q = eval x (foldl run q ps)

run :: Int -> Stmt -> Int
run q (Put x)     = fst (eval x q)
run q (When x ps) = case eval x q of
  (0, q') -> q'
  (_, q') -> foldl run q' ps

data Code = HALT | PUSH Int Code | GET Code | ADD Code | PUT Code | SKIP Code Code deriving Show

expression :: Expr -> Code -> Code
expression (Val n)   c = PUSH n c
expression Get       c = GET c
expression (Add x y) c = expression x (expression y (ADD c))
expression (Do ps x) c = foldr statement (expression x c) ps

statement :: Stmt -> Code -> Code
statement (Put x)     c = expression x (PUT c)
statement (When x ps) c = expression x (SKIP c (foldr statement c ps))

exec :: Code -> [Int] -> Int -> ([Int], Int)
exec HALT        s           q = (s, q)
exec (PUSH n c)  s           q = exec c (n : s) q
exec (GET c)     s           q = exec c (q : s) q
exec (ADD c)     (m : n : s) q = exec c (n + m : s) q
exec (PUT c)     (n : s)     _ = exec c s n
exec (SKIP c c') (n : s)     q = exec (if n == 0 then c else c') s q

-- spec expression: eval x q = (n, q') => exec (expression x c) s q = exec c (n : s) q'
-- spec statement:  exec (statement p c) s q = exec c s (run q p)
