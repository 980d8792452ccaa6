-- An optimiser in front of the compiler. It folds constants and drops units, which is right though Int wraps.
module Folding where

data Expr = Val Int | Input | Add Expr Expr | Mul Expr Expr deriving Show

eval :: Int -> Expr -> Int
eval _ (Val n)   = n
eval i Input     = i
eval i (Add x y) = eval i x + eval i y
eval i (Mul x y) = eval i x * eval i y

simplify :: Expr -> Expr
simplify (Add x y) = add (simplify x) (simplify y)
simplify (Mul x y) = mul (simplify x) (simplify y)
simplify x         = x

add, mul :: Expr -> Expr -> Expr
add (Val n) (Val m) = Val (n + m)
add (Val 0) y       = y
add x       y       = Add x y
mul (Val 0) _       = Val 0
mul (Val 2) y       = Add y y
mul x       y       = Mul x y

data Op = PUSH Int | INPUT | ADD | MUL deriving Show

comp :: Expr -> [Op] -> [Op]
comp (Val n)   = (PUSH n :)
comp Input     = (INPUT :)
comp (Add x y) = comp x . comp y . (ADD :)
comp (Mul x y) = comp x . comp y . (MUL :)

exec :: Int -> [Op] -> [Int] -> [Int]
exec i ops stack = foldl step stack ops
  where step s           (PUSH n) = n : s
        step s           INPUT    = i : s
        step (m : n : s) ADD      = n + m : s
        step (m : n : s) MUL      = n * m : s

-- spec program:  exec i (comp (simplify x) []) [] = [eval i x]
-- spec simplify: eval i (simplify x) = eval i x
-- spec comp:     exec i (comp x c) s = exec i c (eval i x : s)
