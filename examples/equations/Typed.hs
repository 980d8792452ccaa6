-- The machine has only numbers, so the compiler is right only for programs that are well typed.
module Typed where

data Expr = Number Int | Truth Bool | Plus Expr Expr | Less Expr Expr | Not Expr | If Expr Expr Expr
  deriving Show
data Type = TInt | TBool deriving (Eq, Show)
data Value = I Int | B Bool deriving Show

typeOf :: Expr -> Either String Type
typeOf (Number _) = Right TInt
typeOf (Truth _)  = Right TBool
typeOf (Plus x y) = TInt <$ (x `has` TInt >> y `has` TInt)
typeOf (Less x y) = TBool <$ (x `has` TInt >> y `has` TInt)
typeOf (Not x)    = TBool <$ x `has` TBool
typeOf (If k x y) = do
  k `has` TBool
  t <- typeOf x
  y `has` t
  return t

has :: Expr -> Type -> Either String ()
x `has` t = typeOf x >>= \u -> if t == u then Right () else Left "type error"

eval :: Expr -> Value
eval (Number n) = I n
eval (Truth b)  = B b
eval (Plus x y) | I n <- eval x, I m <- eval y = I (n + m)
eval (Less x y) | I n <- eval x, I m <- eval y = B (n < m)
eval (Not x)    | B b <- eval x = B (not b)
eval (If k x y) | B b <- eval k = eval (if b then x else y)

data Code = HALT | PUSH Int Code | ADD Code | LESS Code | FLIP Code | BRANCH Code Code deriving Show

word :: Value -> Int
word (I n) = n
word (B b) = fromEnum b

comp :: Expr -> Code -> Code
comp (Number n) = PUSH n
comp (Truth b)  = PUSH (if b then 1 else 0)
comp (Plus x y) = comp x . comp y . ADD
comp (Less x y) = comp x . comp y . LESS
comp (Not x)    = comp x . FLIP
comp (If k x y) = \c -> comp k $ BRANCH (comp x c) (comp y c)

exec :: Code -> [Int] -> [Int]
exec HALT          s           = s
exec (PUSH n c)    s           = exec c (n : s)
exec (ADD c)       (m : n : s) = exec c (n + m : s)
exec (LESS c)      (m : n : s) = exec c (fromEnum (n < m) : s)
exec (FLIP c)      (n : s)     = exec c (1 - n : s)
exec (BRANCH c c') (n : s)     = exec (if n == 1 then c else c') s

-- spec comp: typeOf x = Right t => exec (comp x c) s = exec c (word (eval x) : s)
