-- Statements with loops, on a stack machine. Neither side need end, so the induction is on the evaluation.
module While where

data Expr = Val Int | Get | Sub Expr Expr deriving Show
data Stmt = Put Expr | Seq Stmt Stmt | While Expr Stmt deriving Show

eval :: Expr -> Int -> Int
eval (Val n)   _ = n
eval Get       q = q
eval (Sub x y) q = eval x q - eval y q

run :: Stmt -> Int -> Int
run (Put x)     q = eval x q
run (Seq p p')  q = run p' (run p q)
run (While x p) q
  | eval x q > 0 = run (While x p) (run p q)
  | otherwise    = q

data Code = HALT | PUSH Int Code | GET Code | SUB Code | PUT Code | LABEL Code | TEST Code Code | JUMP
  deriving Show
data Cell = VAL Int | LOOP Code deriving Show

expression :: Expr -> Code -> Code
expression (Val n)   c = PUSH n c
expression Get       c = GET c
expression (Sub x y) c = expression x (expression y (SUB c))

statement :: Stmt -> Code -> Code
statement (Put x)     c = expression x (PUT c)
statement (Seq p p')  c = statement p (statement p' c)
statement (While x p) c = LABEL (expression x (TEST (statement p JUMP) c))

exec :: Code -> ([Cell], Int) -> ([Cell], Int)
exec HALT        s                       = s
exec (PUSH n c)  (s, q)                  = exec c (VAL n : s, q)
exec (GET c)     (s, q)                  = exec c (VAL q : s, q)
exec (SUB c)     (VAL m : VAL n : s, q)  = exec c (VAL (n - m) : s, q)
exec (PUT c)     (VAL n : s, _)          = exec c (s, n)
exec (LABEL c)   (s, q)                  = exec c (LOOP (LABEL c) : s, q)
exec (TEST c c') (VAL n : LOOP l : s, q) = if n <= 0 then exec c' (s, q) else exec c (LOOP l : s, q)
exec JUMP        (LOOP c : s, q)         = exec c (s, q)

-- The lemma about expressions is left to the prover.
-- spec statement: exec (statement p c) (s, q) = exec c (s, run p q)
