-- Three machines for output: one appends, one accumulates in reverse, and one gives it as it goes.

data Expr = Val Int | Add Expr Expr | Print Expr | Seq Expr Expr

eval :: Expr -> (Int,[Int])
eval (Val n) = (n,[])
eval (Add x y) = let (n,a) = eval x; (m,b) = eval y in (n+m,a++b)
eval (Seq x y) = let (n,a) = eval x; (m,b) = eval y in (m,a++b)
eval (Print x) = let (n,a) = eval x in (n,a++[n])

data Code = HALT | PUSH Int Code | ADD Code | PRINT Code | POP Code

comp (Val n) c = PUSH n c
comp (Add x y) c = comp x (comp y (ADD c))
comp (Seq x y) c = comp x (POP (comp y c))
comp (Print x) c = comp x (PRINT c)

exec HALT s = s
exec (PUSH n c) (s,o) = exec c (n:s,o)
exec (POP c) (n:s,o) = exec c (s,o)
exec (ADD c) (m:n:s,o) = exec c (n+m:s,o)
exec (PRINT c) (n:s,o) = exec c (n:s,o++[n])

exec2 HALT s = s
exec2 (PUSH n c) (s,o) = exec2 c (n:s,o)
exec2 (POP c) (n:s,o) = exec2 c (s,o)
exec2 (ADD c) (m:n:s,o) = exec2 c (n+m:s,o)
exec2 (PRINT c) (n:s,o) = exec2 c (n:s,n:o)

exec3 :: Code -> [Int] -> [Int]
exec3 HALT s = []
exec3 (PUSH n c) s = exec3 c (n:s)
exec3 (POP c) (n:s) = exec3 c s
exec3 (ADD c) (m:n:s) = exec3 c (n+m:s)
exec3 (PRINT c) (n:s) = n : exec3 c (n:s)

-- spec a: exec (comp x c) (s,o) = exec c (fst (eval x):s, o ++ snd (eval x))
-- spec b: eval x = (n,w) => exec2 (comp x c) (s,o) = exec2 c (n:s, reverse w ++ o)
-- spec c: eval x = (n,w) => exec3 (comp x c) s = w ++ exec3 c (n:s)
-- spec d: exec3 (comp x HALT) [] = snd (eval x)
-- spec e: exec (comp x HALT) ([],[]) = ([fst (eval x)], snd (eval x))
