-- A language of your own needs only its data declarations.
data Expr = Lit Int | Add Expr Expr | Div Expr Expr
  deriving (Read, Show)
