-- Between them, these proofs take each kind of step, on types and names that are awkward for Coq.
module Laws where

import Memory

data Rose = Rose Int [(String, Maybe Rose)] | Pair (Either Rose Bool) () deriving (Eq, Show)
data Dump = Top | Frame (Memory Int) Ordering Dump deriving Show
data Z = S Z | O | I_1 | Type :+: Type deriving (Eq, Show)
data Type = Return | Set deriving (Eq, Show)

put :: Reg -> Int -> Memory Int -> Memory Int
put = set

copy :: Rose -> Rose
copy (Rose n rs) = Rose n (map (\(s, r) -> (s, fmap copy r)) rs)
copy (Pair e u)  = Pair (either (Left . copy) Right e) u

clear :: Dump -> Dump
clear Top           = Top
clear (Frame m o d) = Frame (put first 0 m) o (clear d)

match, end :: Z -> Z
match (S left) = S (match left)
match fun      = fun
end k_1 = k_1

(<+>) :: Int -> Int -> Int
a <+> b = a + b

-- spec ring:       (a <+> b) * (a - b) = a * a - b * b
-- spec wraps:      (n <+> 0) * 4611686018427387904 * 4 = 0
-- spec difference: (a <+> 1 - b == 1) = (b == a)
-- spec order:      a <+> b < c, c <= d => (b + a < d) = True
-- spec exact:      toInteger (a <+> 0) < n => (toInteger (a <+> 0) + 1 > n) = False
-- spec commute:    put r v (put (next r) w m) = put (next r) w (put r (v <+> 0) m)
-- spec other:      r /= s => get r (put s v m) = get r m
-- spec free:       freeFrom r m => freeFrom (next r) (free s (put r v m)) = True
-- spec equal:      (copy r == s) = (s == copy r)
-- spec memories:   m == put r v n => get r m = v
-- spec monotone:   d <= e, e <= f => clear f >= clear d
-- spec item:       n <- map (<+> 1) [a, b], n - 1 /= a => n = b + 1
-- spec Qed:        match (end z) = z
-- spec comment:    length "*) \" (*" = 7
