-- The simply typed lambda calculus, with de Bruijn indices.
data Term = Var Int | Bool Bool | Abs Type Term | App Term Term
data Type = Truth | Type :-> Type
