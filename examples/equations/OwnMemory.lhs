A literate file with a memory of its own, which is a total function. The memory model stands in for it, and a
further check holds these definitions to the model's laws.

> module OwnMemory where

> type Reg = Int
> type Mem = Reg -> Int

> empty :: Mem
> empty = const 0

> set :: Reg -> Int -> Mem -> Mem
> set r n m s | s == r    = n
>             | otherwise = m s

> get :: Reg -> Mem -> Int
> get = flip ($)

> first :: Reg
> first = 0

> next :: Reg -> Reg
> next r = r + 1

The language has negation and products, and its code is a list.

> data Expr = Val Int | Neg Expr | Mul Expr Expr deriving Show

> eval :: Expr -> Int
> eval (Val n)   = n
> eval (Neg x)   = - eval x
> eval (Mul x y) = eval x * eval y

> data Op = LOAD Int | NEG | STORE Reg | MUL Reg deriving Show

> comp :: Expr -> Reg -> [Op]
> comp (Val n)   _ = [LOAD n]
> comp (Neg x)   r = comp x r ++ [NEG]
> comp (Mul x y) r = comp x r ++ STORE r : comp y (next r) ++ [MUL r]

> exec :: [Op] -> (Int, Mem) -> (Int, Mem)
> exec []       s      = s
> exec (op : c) (a, m) = exec c $ case op of
>   LOAD n  -> (n, m)
>   NEG     -> (negate a, m)
>   STORE r -> (a, set r a m)
>   MUL r   -> (get r m * a, m)

A statement may stand in the prose:

-- spec comp: freeFrom r m ⇒ exec (comp x r ++ c) (a, m) ⊒ exec c (eval x, m)
