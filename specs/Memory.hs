-- The memory model of "Calculating Correct Compilers II", section 2. propcheck has it built in, and does not
-- read this file. It is here so that the pairs beside it load in GHC too.
module Memory (Reg, Memory, empty, set, get, free, first, next, freeFrom) where

import Data.List (intercalate)

newtype Reg = Reg Int deriving (Eq, Ord)

-- The registers that are set, in order.
newtype Memory v = Memory [(Reg, v)] deriving Eq

instance Show Reg where
  showsPrec place (Reg n) = showsPrec place n

instance Show v => Show (Memory v) where
  show (Memory cells) = "{" ++ intercalate ", " [show r ++ ": " ++ show v | (r, v) <- cells] ++ "}"

first :: Reg
first = Reg 0

next :: Reg -> Reg
next (Reg n) = Reg (n + 1)

empty :: Memory v
empty = Memory []

set :: Reg -> v -> Memory v -> Memory v
set r v (Memory cells) = Memory (filter ((< r) . fst) cells ++ (r, v) : filter ((> r) . fst) cells)

get :: Reg -> Memory v -> v
get r (Memory cells) = head [v | (s, v) <- cells, s == r]

free :: Reg -> Memory v -> Memory v
free r (Memory cells) = Memory (filter ((/= r) . fst) cells)

freeFrom :: Reg -> Memory v -> Bool
freeFrom r (Memory cells) = all ((< r) . fst) cells
