-- Statements with loops and output, on a machine with a program counter and relative jumps.
module Loops where

data Var = A | B | C deriving (Eq, Show)
data Expr = Num Int | Use Var | Minus Expr Expr deriving Show
data Stmt = Var := Expr | Print Expr | Block [Stmt] | While Expr Stmt deriving Show

data World = World { store :: [(Var, Int)], output :: [Int] } deriving Show

fetch :: Var -> World -> Int
fetch v = maybe 0 id . lookup v . store

assign :: Var -> Int -> World -> World
assign v n w = w { store = (v, n) : filter ((/= v) . fst) (store w) }

eval :: Expr -> World -> Int
eval (Num n)     _ = n
eval (Use v)     w = fetch v w
eval (Minus x y) w = eval x w - eval y w

perform :: Stmt -> World -> World
perform (v := x)   w = assign v (eval x w) w
perform (Print x)  w = w { output = eval x w : output w }
perform (Block ps) w = foldl (flip perform) w ps
perform p@(While x body) w
  | eval x w > 0 = perform p (perform body w)
  | otherwise    = w

data Op = PUSH Int | LOAD Var | SUB | STORE Var | OUT | JUMP Int | SKIP Int deriving Show

expression :: Expr -> [Op]
expression (Num n)     = [PUSH n]
expression (Use v)     = [LOAD v]
expression (Minus x y) = expression x ++ expression y ++ [SUB]

statement :: Stmt -> [Op]
statement (v := x)       = expression x ++ [STORE v]
statement (Print x)      = expression x ++ [OUT]
statement (Block ps)     = concatMap statement ps
statement (While x body) = test ++ [SKIP (length inner + 1)] ++ inner ++ [JUMP back]
  where test  = expression x
        inner = statement body
        back  = negate (length test + length inner + 1)

exec :: [Op] -> Int -> [Int] -> World -> World
exec ops pc s w
  | pc == length ops = w
  | otherwise = case (ops !! pc, s) of
      (PUSH n, _)       -> on 1 (n : s) w
      (LOAD v, _)       -> on 1 (fetch v w : s) w
      (SUB, m : n : s') -> on 1 (n - m : s') w
      (STORE v, n : s') -> on 1 s' (assign v n w)
      (OUT, n : s')     -> on 1 s' w { output = n : output w }
      (JUMP k, _)       -> on k s w
      (SKIP k, n : s')  -> on (if n > 0 then 1 else k + 1) s' w
  where on k = exec ops (pc + k)

-- spec correct: exec (statement p) 0 [] w = perform p w
