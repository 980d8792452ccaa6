-- Specification 4 under QuickCheck, written as its users would: sized terms, a map for the memory.
-- Prints the expression nodes and the seconds of that many cases.
module Main (main) where

import qualified Data.IntMap.Strict as IntMap
import GHC.Clock (getMonotonicTime)
import System.Environment (getArgs)
import System.Exit (die)
import Test.QuickCheck

type Reg = Int

data Expr = Val !Int | Add Expr Expr | Throw | Catch Expr Expr deriving (Show)

data Code
  = HALT | LOAD !Int Code | STORE !Reg Code | ADD !Reg Code
  | THROW | MARK !Reg Code Code | UNMARK Code
  deriving (Eq)

data Han = Outermost | Handler Code !Reg deriving (Eq)
data Cell = Number !Int | Saved Han
data End = Halted !Int Han | Uncaught | Stuck deriving (Eq)

value :: Expr -> Maybe Int
value (Val n) = Just n
value (Add x y) = (+) <$> value x <*> value y
value Throw = Nothing
value (Catch x y) = maybe (value y) Just (value x)

emit :: Expr -> Reg -> Code -> Code
emit (Val n) _ = LOAD n
emit (Add x y) r = emit x r . STORE r . emit y (r + 1) . ADD r
emit Throw _ = const THROW
emit (Catch x y) r = \c -> MARK r (emit y r c) (emit x (r + 1) (UNMARK c))

machine :: Code -> Int -> Han -> IntMap.IntMap Cell -> End
machine code a h m = case (code, h) of
  (HALT, _) -> Halted a h
  (LOAD n c, _) -> machine c n h m
  (STORE r c, _) -> machine c a h (IntMap.insert r (Number a) m)
  (ADD r c, _) | Just (Number n) <- IntMap.lookup r m -> machine c (n + a) h m
  (MARK r c' c, _) -> machine c a (Handler c' r) (IntMap.insert r (Saved h) m)
  (UNMARK c, Handler _ r) | Just (Saved outer) <- IntMap.lookup r m -> machine c a outer m
  (THROW, Handler c r) | Just (Saved outer) <- IntMap.lookup r m -> machine c 0 outer m
  (THROW, Outermost) -> Uncaught
  _ -> Stuck

-- | With that many binary constructors, so 2n + 1 nodes.
expression :: Int -> Gen Expr
expression 0 = frequency [(3, Val <$> arbitrary), (1, pure Throw)]
expression n = do
  left <- chooseInt (0, n - 1)
  elements [Add, Catch] <*> expression left <*> expression (n - 1 - left)

smaller :: Expr -> [Expr]
smaller (Val n) = Val <$> shrink n
smaller Throw = []
smaller (Add x y) = x : y : map (`Add` y) (smaller x) ++ map (Add x) (smaller y)
smaller (Catch x y) = x : y : map (`Catch` y) (smaller x) ++ map (Catch x) (smaller y)

instance Arbitrary Expr where
  arbitrary = sized expression
  shrink = smaller

spec4 :: Int -> Expr -> Bool
spec4 a x = machine (emit x 0 HALT) a Outermost IntMap.empty == maybe Uncaught (`Halted` Outermost) (value x)

size :: Expr -> Int
size (Add x y) = 1 + size x + size y
size (Catch x y) = 1 + size x + size y
size _ = 1

-- QuickCheck's size goes round from 0 to 30, so each round of 31 cases has 31 * 31 nodes. Left to
-- itself, Haskell never builds those in dead code; unless the mode is "lazy", all of them are built.
main :: IO ()
main = do
  [mode, cases] <- getArgs
  let rounds = read cases `div` 31
      claim = if mode == "lazy" then spec4 else \a x -> size x `seq` spec4 a x
  start <- getMonotonicTime
  result <- quickCheckWithResult stdArgs {maxSuccess = 31 * rounds, maxSize = 31, chatty = False} claim
  end <- getMonotonicTime
  if isSuccess result then putStrLn (show (31 * 31 * rounds) ++ " " ++ show (end - start)) else die (output result)
