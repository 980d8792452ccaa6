-- Several kinds of exception, and `finally`. A handler takes only its own kind, and division throws one.
module Handlers where

data Kind = ByZero | Negative | Other deriving (Eq, Show)
data Expr = Val Integer | Div Expr Expr | Check Expr | Throw Kind | Catch Expr Kind Expr | Finally Expr Expr
  deriving Show

eval :: Expr -> Either Kind Integer
eval (Val n)       = Right n
eval (Div x y)     = do n <- eval x
                        m <- eval y
                        if m == 0 then Left ByZero else Right (n `div` m)
eval (Check x)     = do n <- eval x
                        if n < 0 then Left Negative else Right n
eval (Throw k)     = Left k
eval (Catch x k h) = case eval x of
  Left j | j == k -> eval h
  result          -> result
eval (Finally x y) = case eval x of
  Left k  -> eval y >> Left k
  Right n -> n <$ eval y

data Code = HALT | PUSH Integer Code | DIV Code | CHECK Code | THROW Kind
          | CATCH Kind Code Code | LEAVE Code | GUARD Code Code | CLEAN | RESUME Code deriving Show
data Cell = VAL Integer | HANDLER Kind Code | CLEANUP Code | PENDING Kind deriving Show
data End = Halted [Cell] | Uncaught Kind deriving Show

comp :: Expr -> Code -> Code
comp (Val n)       c = PUSH n c
comp (Div x y)     c = comp x (comp y (DIV c))
comp (Check x)     c = comp x (CHECK c)
comp (Throw k)     _ = THROW k
comp (Catch x k h) c = CATCH k (comp h c) (comp x (LEAVE c))
comp (Finally x y) c = GUARD (comp y (RESUME c)) (comp x CLEAN)

exec :: Code -> [Cell] -> End
exec HALT          s                   = Halted s
exec (PUSH n c)    s                   = exec c (VAL n : s)
exec (DIV _)       (VAL 0 : _ : s)     = unwind ByZero s
exec (DIV c)       (VAL m : VAL n : s) = exec c (VAL (n `div` m) : s)
exec (CHECK c)     s@(VAL n : _)       = if n >= 0 then exec c s else unwind Negative s
exec (THROW k)     s                   = unwind k s
exec (CATCH k h c) s                   = exec c (HANDLER k h : s)
exec (LEAVE c)     (v : _ : s)         = exec c (v : s)
exec (GUARD h c)   s                   = exec c (CLEANUP h : s)
exec CLEAN         (v : CLEANUP h : s) = exec h (v : s)
exec (RESUME _)    (_ : PENDING k : s) = unwind k s
exec (RESUME c)    (_ : s)             = exec c s

unwind :: Kind -> [Cell] -> End
unwind k []                         = Uncaught k
unwind k (HANDLER j h : s) | j == k = exec h s
unwind k (CLEANUP h : s)            = exec h (PENDING k : s)
unwind k (_ : s)                    = unwind k s

-- spec comp: exec (comp x c) s = either (\k -> unwind k s) (\n -> exec c (VAL n : s)) (eval x)
