-- Code as a list, and a statement about whole programs only. The prover finds how `exec` treats ++.
module Lists where

data Operator = Plus | Minus | Times deriving Show
data Expr = Val Int | Neg Expr | Bin Operator Expr Expr deriving Show

meaning :: Operator -> Int -> Int -> Int
meaning Plus  = (+)
meaning Minus = (-)
meaning Times = (*)

eval :: Expr -> Int
eval (Val n)     = n
eval (Neg x)     = negate (eval x)
eval (Bin o x y) = meaning o (eval x) (eval y)

data Op = PUSH Int | APPLY Operator deriving Show

comp :: Expr -> [Op]
comp (Val n)     = [PUSH n]
comp (Neg x)     = comp x ++ [PUSH (-1), APPLY Times]
comp (Bin o x y) = comp x ++ comp y ++ [APPLY o]

exec :: [Op] -> [Int] -> [Int]
exec ops s = foldl step s ops

step :: [Int] -> Op -> [Int]
step s           (PUSH n)  = n : s
step (m : n : s) (APPLY o) = meaning o n m : s

-- spec program: exec (comp x) [] = [eval x]
