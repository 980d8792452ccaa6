-- The compiler recurs on a value that is smaller but no subterm, and has nested patterns.

data Expr = Val Int | Pair Expr Expr | Fst Expr | Snd Expr | List [Expr] | Len Expr | Var Int | Let Expr Expr | Case Expr Expr Expr
data V = I Int | P V V | L [V]

eval e (Val n) = I n
eval e (Pair a b) = P (eval e a) (eval e b)
eval e (Fst a) | P v _ <- eval e a = v
eval e (Snd a) | P _ v <- eval e a = v
eval e (List xs) = L (map (eval e) xs)
eval e (Len a) | L vs <- eval e a = I (length vs)
eval e (Var i) = e !! i
eval e (Let a b) = eval (eval e a : e) b
eval e (Case a n c) = case eval e a of { L [] -> eval e n; L (v:vs) -> eval (v : L vs : e) c }

data Op = PUSH V | PAIR | FST | SND | CONS | LEN | ACCESS Int | LET | END | CASE [Op] [Op]

comp (Val n) = [PUSH (I n)]
comp (Pair a b) = comp a ++ comp b ++ [PAIR]
comp (Fst a) = comp a ++ [FST]
comp (Snd a) = comp a ++ [SND]
comp (List []) = [PUSH (L [])]
comp (List (x:xs)) = comp x ++ comp (List xs) ++ [CONS]
comp (Len a) = comp a ++ [LEN]
comp (Var i) = [ACCESS i]
comp (Let a b) = comp a ++ LET : comp b ++ [END]
comp (Case a n c) = comp a ++ [CASE (comp n) (comp c ++ [END,END])]

run [] e s = (e,s)
run (o:c) e s = case (o,s) of
  (PUSH v,_) -> run c e (v:s)
  (PAIR,b:a:t) -> run c e (P a b:t)
  (FST,P a _:t) -> run c e (a:t)
  (SND,P _ a:t) -> run c e (a:t)
  (CONS,L vs:v:t) -> run c e (L (v:vs):t)
  (LEN,L vs:t) -> run c e (I (length vs):t)
  (ACCESS i,_) -> run c e (e !! i:s)
  (LET,v:t) -> run c (v:e) t
  (END,_) -> run c (drop 1 e) s
  (CASE n _,L []:t) -> run (n ++ c) e t
  (CASE _ k,L (v:vs):t) -> run (k ++ c) (v:L vs:e) t

-- spec c: run (comp x ++ c) e s = run c e (eval e x : s)
