-- What is easy to translate wrongly. test_coq.py evaluates `corner` both in Coq and in propcheck.
module Corners where

import Memory

data Colour = Red | Green | Blue deriving (Eq, Ord, Enum, Show)
data Tree = Leaf | Node Tree Int Tree deriving (Eq, Ord, Show)

overlap :: Int -> [Int] -> Int
overlap 0 _ = 1
overlap _ [] = 2
overlap n (k : _) | k > n = 3
                  | k == n, odd k = 4
overlap (-1) [_, 7] = 5
overlap n ks@(_ : rest) | Just k <- lookup n (zip ks rest) = k
overlap 1 _ = m where [m] = filter (> 7) [1]
overlap _ _ = 6

tree :: Int -> Tree
tree n = if n < 0 then Leaf else Node (if n > 1 then tree 0 else Leaf) (n `rem` 3) Leaf

register :: Int -> Reg
register n = if n > 0 then next first else first

corner :: Int -> Int -> Int -> Int
corner 0 a b = a + b
corner 1 a b = a - b
corner 2 a b = a * b
corner 3 a b = a `div` b
corner 4 a b = a `mod` b
corner 5 a b = a `quot` b
corner 6 a b = a `rem` b
corner 7 a b = fromInteger ((toInteger a * 3) `div` toInteger b + toInteger a `mod` 5 + toInteger a `quot` 4 - toInteger b `rem` 6)
corner 8 a b = fromEnum (compare a b) + 3 * fromEnum (toInteger a + 1 < toInteger b)
corner 9 a b = fromEnum (max (toEnum a) Green) + fromEnum (toEnum b :: Char)
corner 10 a b = overlap a (if b == 2 then [] else [b, 7])
corner 11 a b = fromEnum (tree a < Node Leaf 1 Leaf) + 2 * fromEnum (Just a < Nothing || b < 0)
corner 12 a b = foldr (\f n -> f n) a [(+ b), subtract 1, (* 2) . negate, either id abs . Right]
corner 13 a b = get (register a) (free (register b) (set first a (set (next first) b empty)))
corner 14 a b = fromEnum (freeFrom (register a) (set (register b) a empty))
corner 15 a b = [10, 20] !! a + b

-- spec corner: corner k a b = corner k a b
