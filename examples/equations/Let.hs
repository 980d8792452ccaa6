-- Named variables. The compiler turns each name into a position on the stack, so a program must be closed.
module Let where

import Data.List (elemIndex)

type Name = String
data Expr = Lit Integer | Var Name | Let Name Expr Expr | Expr :*: Expr | Expr :-: Expr deriving Show
infixl 7 :*:
infixl 6 :-:

value :: [(Name, Integer)] -> Expr -> Maybe Integer
value _   (Lit n)     = pure n
value env (Var v)     = lookup v env
value env (Let v x y) = do n <- value env x
                           value ((v, n) : env) y
value env (x :*: y)   = (*) <$> value env x <*> value env y
value env (x :-: y)   = (-) <$> value env x <*> value env y

data Op = PUSH Integer | PICK Int | SLIDE | MUL | SUB deriving Show

-- The scope has a name for each cell of the stack, or Nothing for an operand.
translate :: [Maybe Name] -> Expr -> [Op]
translate _     (Lit n)     = [PUSH n]
translate scope (Var v)     = [PICK i] where Just i = elemIndex (Just v) scope
translate scope (Let v x y) = translate scope x ++ translate (Just v : scope) y ++ [SLIDE]
translate scope (x :*: y)   = translate scope x ++ translate (Nothing : scope) y ++ [MUL]
translate scope (x :-: y)   = translate scope x ++ translate (Nothing : scope) y ++ [SUB]

run :: [Op] -> [Integer] -> [Integer]
run ops stack = foldl step stack ops

step :: [Integer] -> Op -> [Integer]
step s           (PUSH n) = n : s
step s           (PICK i) = s !! i : s
step (n : _ : s) SLIDE    = n : s
step (m : n : s) MUL      = n * m : s
step (m : n : s) SUB      = n - m : s

-- spec closed: value [] x = Just n => run (translate [] x) s = n : s
-- spec open:   value env x = Just n =>
--     run (translate (map (Just . fst) env) x) (map snd env) = n : map snd env
