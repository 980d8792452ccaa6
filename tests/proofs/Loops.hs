-- One loop counts down within the program, and the other is a local function with an induction of its own.

data Stmt = Inc Int | Seq Stmt Stmt | Repeat Int Stmt | Skip | Loop Stmt

run :: Stmt -> Int -> Int
run (Inc n) q = q + n
run Skip q = q
run (Seq a b) q = run b (run a q)
run (Repeat n p) q | n <= 0 = q | otherwise = run (Repeat (n-1) p) (run p q)
run (Loop p) q = go q where go r = if r > 0 then go (run p r) else r

data Code = HALT | INC Int Code | REP Int Code Code | NEXT | LOOP Code Code

comp (Inc n) c = INC n c
comp Skip c = c
comp (Seq a b) c = comp a (comp b c)
comp (Repeat n p) c = REP n (comp p NEXT) c
comp (Loop p) c = LOOP (comp p NEXT) c

exec HALT s q = (s,q)
exec (INC n c) s q = exec c s (n+q)
exec (REP n b c) s q = if n > 0 then exec b (REP (n-1) b c : s) q else exec c s q
exec (LOOP b c) s q = if q > 0 then exec b (LOOP b c : s) q else exec c s q
exec NEXT (c:s) q = exec c s q

-- spec c: exec (comp p c) s q = exec c s (run p q)
