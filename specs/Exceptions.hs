-- Sums with exceptions. The machine keeps the current handler, and the registers keep the outer ones.
-- After Bahr and Hutton, "Calculating Correct Compilers II", section 4.
module Exceptions where

import Memory
import Prelude hiding (fail)

data Expr = Val Int | Add Expr Expr | Throw | Catch Expr Expr deriving Show

eval :: Expr -> Maybe Int
eval (Val n)     = Just n
eval (Add x y)   = case eval x of
  Nothing -> Nothing
  Just n  -> case eval y of
    Nothing -> Nothing
    Just k  -> Just (n + k)
eval Throw       = Nothing
eval (Catch x y) = case eval x of
  Nothing -> eval y
  Just n  -> Just n

data Code = HALT | LOAD Int Code | STORE Reg Code | ADD Reg Code
          | THROW | MARK Reg Code Code | UNMARK Code deriving Show

compile :: Expr -> Code
compile x = comp x first HALT

comp :: Expr -> Reg -> Code -> Code
comp (Val n)     _ c = LOAD n c
comp (Add x y)   r c = comp x r (STORE r (comp y (next r) (ADD r c)))
comp Throw       _ _ = THROW
comp (Catch x y) r c = MARK r (comp y r c) (comp x (next r) (UNMARK c))

-- A handler is its code, and the register that holds the handler before it.
data Han = Outermost | Handler Code Reg deriving Show
data Val = VAL Int | HAN Han deriving Show
type Mem = Memory Val
type Conf = (Int, Han, Mem)
data End = Halted Conf | Uncaught Conf deriving Show

exec :: Code -> Conf -> End
exec HALT          s                   = Halted s
exec (LOAD n c)    (_, h, m)           = exec c (n, h, m)
exec (STORE r c)   (a, h, m)           = exec c (a, h, set r (VAL a) m)
exec (ADD r c)     (a, h, m)           = exec c (n + a, h, m) where VAL n = get r m
exec THROW         (_, h, m)           = fail h m
exec (MARK r c' c) (a, h, m)           = exec c (a, Handler c' r, set r (HAN h) m)
exec (UNMARK c)    (a, Handler _ r, m) = exec c (a, h, m) where HAN h = get r m

fail :: Han -> Mem -> End
fail Outermost     m = Uncaught (0, Outermost, m)
fail (Handler c r) m = exec c (0, h, m) where HAN h = get r m

-- spec spec3: freeFrom r m => exec (comp x r c) (a, h, m) >= case eval x of
--     Just n  -> exec c (n, h, m)
--     Nothing -> fail h m
-- spec spec4: exec (compile x) (a, Outermost, empty) >= case eval x of
--     Just n  -> Halted (n, Outermost, empty)
--     Nothing -> Uncaught (0, Outermost, empty)
-- spec property8: s <= s' => exec c s' >= exec c s
-- spec property9: m <= m' => fail h m' >= fail h m
