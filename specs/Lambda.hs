-- The lambda calculus with sums, by value and with de Bruijn indices. Each call gets a memory of its own.
-- After Bahr and Hutton, "Calculating Correct Compilers II", section 5.
module Lambda where

import Memory

data Expr = Val Int | Add Expr Expr | Var Int | Abs Expr | App Expr Expr deriving Show
data Value = Num Int | Clo Expr [Value] deriving Show

-- It is undefined for a type error, an unbound variable or a loop.
eval :: Expr -> [Value] -> Value
eval (Val n)   _ = Num n
eval (Add x y) e = case eval x e of Num n -> case eval y e of Num k -> Num (n + k)
eval (Var i)   e = e !! i
eval (Abs x)   e = Clo x e
eval (App x y) e = case eval x e of Clo body e' -> eval body (eval y e : e')

data Code = HALT | LOAD Int Code | STORE Reg Code | ADD Reg Code
          | LOOKUP Int Code | ABS Code Code | STC Reg Code | APP Reg Code | RET deriving Show

compile :: Expr -> Code
compile x = comp x first HALT

-- In the body of a function, the first register holds the way back.
comp :: Expr -> Reg -> Code -> Code
comp (Val n)   _ c = LOAD n c
comp (Add x y) r c = comp x r (STORE r (comp y (next r) (ADD r c)))
comp (Var i)   _ c = LOOKUP i c
comp (Abs x)   _ c = ABS (comp x (next first) RET) c
comp (App x y) r c = comp x r (STC r (comp y (next r) (APP r c)))

data Value' = Num' Int | Clo' Code [Value'] deriving Show
data Val = VAL Int | CLO Code [Value'] deriving Show
type Mem = Memory Val
type Conf = (Value', [Value'], [Mem], Mem)

conv :: Value -> Value'
conv (Num n)   = Num' n
conv (Clo x e) = Clo' (comp x (next first) RET) (map conv e)

exec :: Code -> Conf -> Conf
exec HALT         s                     = s
exec (LOAD n c)   (_, e, l, m)          = exec c (Num' n, e, l, m)
exec (STORE r c)  (a@(Num' n), e, l, m) = exec c (a, e, l, set r (VAL n) m)
exec (ADD r c)    (Num' k, e, l, m)     = exec c (Num' (n + k), e, l, m) where VAL n = get r m
exec (LOOKUP i c) (_, e, l, m)          = exec c (e !! i, e, l, m)
exec (ABS body c) (_, e, l, m)          = exec c (Clo' body e, e, l, m)
exec (STC r c)    (a@(Clo' body e'), e, l, m) = exec c (a, e, l, set r (CLO body e') m)
exec (APP r c)    (a, e, l, m)          = exec body (a, a : e', m : l, set first (CLO c e) empty)
  where CLO body e' = get r m
exec RET          (a, _, m : l, m')     = exec c (a, e, l, m) where CLO c e = get first m'

-- spec spec5: freeFrom r m, eval x e = v =>
--     exec (comp x r c) (a, map conv e, l, m) >= exec c (conv v, map conv e, l, m)
-- spec compile:   eval x [] = v => exec (compile x) (a, [], l, empty) >= (conv v, [], l, empty)
-- spec property8: s <= s' => exec c s' >= exec c s
