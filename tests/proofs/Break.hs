-- The loop jumps to the middle of its own code, so the induction hypothesis is used from its right side.

data E = K Int | Get | Sub E E
data S = Put E | Out E | Seq S S | If E S S | Loop S | Break | Skip

ev (K n) q = n
ev Get q = q
ev (Sub a b) q = ev a q - ev b q

data R = Normal | Broke deriving Eq

ex :: S -> (Int,[Int]) -> (R,(Int,[Int]))
ex Skip s = (Normal,s)
ex Break s = (Broke,s)
ex (Put e) (q,o) = (Normal,(ev e q,o))
ex (Out e) (q,o) = (Normal,(q,o++[ev e q]))
ex (Seq a b) s = let (r,s') = ex a s in if r == Broke then (r,s') else ex b s'
ex (If e a b) s@(q,_) = ex (if ev e q > 0 then a else b) s
ex l@(Loop p) s = case ex p s of { (Broke,s') -> (Normal,s'); (_,s') -> ex l s' }

data C = HALT | PUSH Int C | GET C | SUB C | PUT C | OUT C | IF C C | ENTER C C | AGAIN | LEAVE
data F = V Int | L C C

ce (K n) c = PUSH n c
ce Get c = GET c
ce (Sub a b) c = ce a (ce b (SUB c))

cs Skip c = c
cs Break c = LEAVE
cs (Put e) c = ce e (PUT c)
cs (Out e) c = ce e (OUT c)
cs (Seq a b) c = cs a (cs b c)
cs (If e a b) c = ce e (IF (cs a c) (cs b c))
cs (Loop p) c = ENTER (cs p AGAIN) c

go HALT k s = s
go (PUSH n c) k s = go c (V n:k) s
go (GET c) k s = go c (V (fst s):k) s
go (SUB c) (V m:V n:k) s = go c (V (n-m):k) s
go (PUT c) (V n:k) (_,o) = go c k (n,o)
go (OUT c) (V n:k) (q,o) = go c k (q,o++[n])
go (IF a b) (V n:k) s = if n > 0 then go a k s else go b k s
go (ENTER b c) k s = go b (L b c:k) s
go AGAIN k@(L b _:_) s = go b k s
go LEAVE (L _ c:k) s = go c k s
go LEAVE [] s = s

-- spec e: go (ce e c) k s = go c (V (ev e (fst s)) : k) s
-- spec s: go (cs p c) k s = case ex p s of { (Normal,t) -> go c k t; (Broke,t) -> go LEAVE k t }
