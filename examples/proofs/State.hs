-- One cell of state, which an exception does not undo, on a stack machine.
module State where

data Expr = Val Int | Add Expr Expr | Get | Put Expr Expr | Throw | Catch Expr Expr deriving Show

eval :: Expr -> Int -> (Maybe Int, Int)
eval (Val n)     q = (Just n, q)
eval (Add x y)   q = eval x q `andThen` \n q' -> eval y q' `andThen` \m q'' -> (Just (n + m), q'')
eval Get         q = (Just q, q)
eval (Put x y)   q = eval x q `andThen` \n _ -> eval y n
eval Throw       q = (Nothing, q)
eval (Catch x h) q = case eval x q of
  (Nothing, q') -> eval h q'
  result        -> result

andThen :: (Maybe Int, Int) -> (Int -> Int -> (Maybe Int, Int)) -> (Maybe Int, Int)
(Just n, q)  `andThen` k = k n q
(Nothing, q) `andThen` _ = (Nothing, q)

data Code = HALT | PUSH Int Code | ADD Code | GET Code | PUT Code | THROW | TRY Code Code | END Code deriving Show
data Cell = VAL Int | HANDLER Code deriving Show

comp :: Expr -> Code -> Code
comp (Val n)     c = PUSH n c
comp (Add x y)   c = comp x (comp y (ADD c))
comp Get         c = GET c
comp (Put x y)   c = comp x (PUT (comp y c))
comp Throw       _ = THROW
comp (Catch x h) c = TRY (comp h c) (comp x (END c))

exec :: Code -> [Cell] -> Int -> ([Cell], Int)
exec HALT       s                   q = (s, q)
exec (PUSH n c) s                   q = exec c (VAL n : s) q
exec (ADD c)    (VAL m : VAL n : s) q = exec c (VAL (m + n) : s) q
exec (GET c)    s                   q = exec c (VAL q : s) q
exec (PUT c)    (VAL n : s)         _ = exec c s n
exec THROW      s                   q = unwind s q
exec (TRY h c)  s                   q = exec c (HANDLER h : s) q
exec (END c)    (v : HANDLER _ : s) q = exec c (v : s) q

unwind :: [Cell] -> Int -> ([Cell], Int)
unwind []              q = ([], q)
unwind (VAL _ : s)     q = unwind s q
unwind (HANDLER h : s) q = exec h s q

-- spec comp: exec (comp x c) s q = case eval x q of
--     (Just n, q')  -> exec c (VAL n : s) q'
--     (Nothing, q') -> unwind s q'
