-- Sums and conditionals, on a stack machine. The code for Ite runs both branches, and that for Lite only one.
-- After Jones, "Calculating a correct compiler with the Bahr and Hutton method".
module Stack where

data Expr = Val Int | Add Expr Expr | Ite Expr Expr Expr | Lite Expr Expr Expr deriving Show

eval :: Expr -> Int
eval (Val n)      = n
eval (Add x y)    = eval x + eval y
eval (Ite k x y)  = if eval k /= 0 then eval x else eval y
eval (Lite k x y) = if eval k /= 0 then eval x else eval y

data Code = HALT | PUSH Int Code | ADD Code | ITE Code | LITE Code Code deriving Show

compile :: Expr -> Code
compile x = comp x HALT

comp :: Expr -> Code -> Code
comp (Val n)      c = PUSH n c
comp (Add x y)    c = comp x (comp y (ADD c))
comp (Ite k x y)  c = comp y (comp x (comp k (ITE c)))
comp (Lite k x y) c = comp k (LITE (comp x c) (comp y c))

exec :: Code -> [Int] -> [Int]
exec HALT        s               = s
exec (PUSH n c)  s               = exec c (n : s)
exec (ADD c)     (m : n : s)     = exec c (n + m : s)
exec (ITE c)     (k : m : n : s) = exec c ((if k /= 0 then m else n) : s)
exec (LITE c c') (k : s)         = exec (if k /= 0 then c else c') s

-- spec compile: exec (compile x) s = eval x : s
-- spec comp:    exec (comp x c) s = exec c (eval x : s)
