-- The lambda calculus by name: an argument is passed unevaluated, and runs each time that it is used.
module ByName where

data Expr = Val Int | Add Expr Expr | Var Int | Abs Expr | App Expr Expr deriving Show
data Thunk = Thunk Expr [Thunk] deriving Show
data Value = Num Int | Clo Expr [Thunk] deriving Show

eval :: Expr -> [Thunk] -> Value
eval (Val n)   _ = Num n
eval (Add x y) e | Num n <- eval x e, Num m <- eval y e = Num (n + m)
eval (Var i)   e | Thunk x e' <- e !! i = eval x e'
eval (Abs x)   e = Clo x e
eval (App x y) e | Clo body e' <- eval x e = eval body (Thunk y e : e')

data Code = HALT | PUSH Int Code | ADD Code | FORCE Int Code | ABS Code Code | APP Code Code | RET deriving Show
data Thunk' = Thunk' Code [Thunk'] deriving Show
data Cell = NUM Int | CLO Code [Thunk'] | BACK Code [Thunk'] deriving Show

comp :: Expr -> Code -> Code
comp (Val n)   c = PUSH n c
comp (Add x y) c = comp x (comp y (ADD c))
comp (Var i)   c = FORCE i c
comp (Abs x)   c = ABS (comp x RET) c
comp (App x y) c = comp x (APP (comp y RET) c)

thunk :: Thunk -> Thunk'
thunk (Thunk x e) = Thunk' (comp x RET) (map thunk e)

cell :: Value -> Cell
cell (Num n)   = NUM n
cell (Clo x e) = CLO (comp x RET) (map thunk e)

exec :: Code -> ([Cell], [Thunk']) -> ([Cell], [Thunk'])
exec HALT        s                      = s
exec (PUSH n c)  (s, e)                 = exec c (NUM n : s, e)
exec (ADD c)     (NUM m : NUM n : s, e) = exec c (NUM (n + m) : s, e)
exec (FORCE i c) (s, e)                 = exec c' (BACK c e : s, e') where Thunk' c' e' = e !! i
exec (ABS c' c)  (s, e)                 = exec c (CLO c' e : s, e)
exec (APP y c)   (CLO c' e' : s, e)     = exec c' (BACK c e : s, Thunk' y e : e')
exec RET         (v : BACK c e : s, _)  = exec c (v : s, e)

-- spec comp: exec (comp x c) (s, map thunk e) = exec c (cell (eval x e) : s, map thunk e)
