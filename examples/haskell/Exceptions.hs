-- A compiler for the exceptions language, checked on propcheck's own machine:
--
--   ghc -O Exceptions.hs
--   propcheck --pair exceptions --compiler ./Exceptions
--
-- With --fault after the program's name, a handler forgets its continuation.
module Main (main) where

import System.Environment (getArgs)
import System.IO

type Reg = Int

data Expr = Val Int | Add Expr Expr | Throw | Catch Expr Expr
  deriving (Read, Show)

data Code
  = HALT | LOAD Int Code | STORE Reg Code | ADD Reg Code
  | THROW | MARK Reg Code Code | UNMARK Code
  deriving (Read, Show)

compiler :: Bool -> (Expr, Reg, Code) -> Code
compiler fault (whole, start, rest) = go whole start rest
  where
    go expr r c = case expr of
      Val n -> LOAD n c
      Add x y -> go x r . STORE r . go y (succ r) $ ADD r c
      Throw -> THROW
      Catch x y -> MARK r (go y r (if fault then HALT else c)) . go x (succ r) $ UNMARK c

main :: IO ()
main = do
  fault <- elem "--fault" <$> getArgs
  hSetBuffering stdout LineBuffering
  interact (unlines . map (show . compiler fault . read) . lines)
