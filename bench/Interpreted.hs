-- Specification 4 of specs/Exceptions.hs under QuickCheck, for runghc: what a reader of the papers would do
-- without propcheck. Prints the expression nodes and the seconds of that many cases, without loading.
module Main (main) where

import Exceptions
import GHC.Clock (getMonotonicTime)
import Memory
import System.Environment (getArgs)
import System.Exit (die)
import Test.QuickCheck

-- | With that many binary constructors, so 2n + 1 nodes.
expression :: Int -> Gen Expr
expression 0 = frequency [(3, Val <$> arbitrary), (1, pure Throw)]
expression n = do
  left <- chooseInt (0, n - 1)
  elements [Add, Catch] <*> expression left <*> expression (n - 1 - left)

spec4 :: Int -> Expr -> Bool
spec4 a x = case (exec (compile x) (a, Outermost, empty), eval x) of
  (Halted (k, Outermost, _), Just n)    -> k == n
  (Uncaught (0, Outermost, _), Nothing) -> True
  _                                     -> False

-- Each round of 31 cases has 31 * 31 nodes. Those in dead code count, though Haskell never builds them.
main :: IO ()
main = do
  [cases] <- getArgs
  let rounds = read cases `div` 31
  start <- getMonotonicTime
  result <- quickCheckWithResult stdArgs {maxSuccess = 31 * rounds, maxSize = 31, chatty = False}
                                 (forAll (sized expression) . spec4)
  end <- getMonotonicTime
  if isSuccess result then putStrLn (show (31 * 31 * rounds) ++ " " ++ show (end - start)) else die (output result)
