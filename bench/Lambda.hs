-- Well-typed lambda terms under QuickCheck, from a generator written for just this language.
-- "generate" only builds them, and "spec5" checks Specification 5 on them, with HALT as the continuation.
-- Prints the expression nodes and the seconds of that many cases.
module Main (main) where

import Control.Monad (replicateM_)
import Data.IORef (modifyIORef', newIORef, readIORef)
import qualified Data.IntMap.Strict as IntMap
import GHC.Clock (getMonotonicTime)
import System.Environment (getArgs)
import System.Exit (die)
import Test.QuickCheck hiding (Fun)

type Reg = Int

data Type = Nat | Fun Type Type deriving (Eq)
data Expr = Val !Int | Add Expr Expr | Var !Int | Abs Expr | App Expr Expr deriving (Show)
data Value = Num !Int | Clo Expr [Value]

data Code
  = HALT | LOAD !Int Code | STORE !Reg Code | ADD !Reg Code
  | LOOKUP !Int Code | ABS Code Code | STC !Reg Code | APP !Reg Code | RET
  deriving (Eq)

data Cell = Number !Int | Closure Code [Cell] deriving (Eq)
type Mem = IntMap.IntMap Cell

value :: Expr -> [Value] -> Maybe Value
value (Val n) _ = Just (Num n)
value (Var i) e = Just (e !! i)
value (Abs x) e = Just (Clo x e)
value (Add x y) e = do
  Num n <- value x e
  Num m <- value y e
  pure (Num (n + m))
value (App f x) e = do
  Clo body e' <- value f e
  v <- value x e
  value body (v : e')

emit :: Expr -> Reg -> Code -> Code
emit (Val n) _ = LOAD n
emit (Var i) _ = LOOKUP i
emit (Abs x) _ = ABS (emit x 1 RET)
emit (Add x y) r = emit x r . STORE r . emit y (r + 1) . ADD r
emit (App f x) r = emit f r . STC r . emit x (r + 1) . APP r

convert :: Value -> Cell
convert (Num n) = Number n
convert (Clo x e) = Closure (emit x 1 RET) (map convert e)

machine :: Code -> Cell -> [Cell] -> [Mem] -> Mem -> Maybe (Cell, [Cell], [Mem])
machine code a e l m = case (code, a) of
  (HALT, _) -> Just (a, e, l)
  (LOAD n c, _) -> machine c (Number n) e l m
  (LOOKUP i c, _) -> machine c (e !! i) e l m
  (ABS body c, _) -> machine c (Closure body e) e l m
  (STORE r c, Number _) -> machine c a e l (IntMap.insert r a m)
  (STC r c, Closure _ _) -> machine c a e l (IntMap.insert r a m)
  (ADD r c, Number n) | Just (Number k) <- IntMap.lookup r m -> machine c (Number (k + n)) e l m
  (APP r c, _)
    | Just (Closure body e') <- IntMap.lookup r m -> machine body a (a : e') (m : l) (IntMap.singleton 0 (Closure c e))
  (RET, _) | Just (Closure c e') <- IntMap.lookup 0 m, caller : l' <- l -> machine c a e' l' caller
  _ -> Nothing

spec5 :: Expr -> Bool
spec5 x = machine (emit x 0 HALT) (Number 0) [] [] IntMap.empty == fmap (\v -> (convert v, [], [])) (value x [])

typeWith :: Int -> Gen Type
typeWith 0 = pure Nat
typeWith depth = frequency [(2, pure Nat), (1, Fun <$> typeWith (depth - 1) <*> typeWith (depth - 1))]

-- | A term of the type, of about that many nodes, with variables of those types.
typed :: [Type] -> Type -> Int -> Gen Expr
typed context wanted nodes
  | nodes < 3 = frequency ([(3, elements variables) | not (null variables)] ++ [(1, introduction)])
  | otherwise = frequency [(1, application), (1, if wanted == Nat then sum' else introduction)]
  where
    variables = [Var i | (i, t) <- zip [0 ..] context, t == wanted]
    introduction = case wanted of
      Nat -> Val <$> arbitrary
      Fun from to -> Abs <$> typed (from : context) to (nodes - 1)
    sum' = both Add Nat Nat
    application = typeWith 2 >>= \from -> both App (Fun from wanted) from
    both make left right = do
      share <- chooseInt (1, nodes - 2)
      make <$> typed context left share <*> typed context right (nodes - 1 - share)

program :: Gen Expr
program = chooseInt (1, 61) >>= typed [] Nat

size :: Expr -> Int
size (Add x y) = 1 + size x + size y
size (App x y) = 1 + size x + size y
size (Abs x) = 1 + size x
size _ = 1

main :: IO ()
main = do
  [mode, cases] <- getArgs
  nodes <- newIORef 0
  let count x = modifyIORef' nodes (+ size x)
      check = quickCheckWithResult stdArgs {maxSuccess = read cases, chatty = False}
  start <- getMonotonicTime
  if mode == "generate"
    then replicateM_ (read cases) (generate program >>= count)
    else do
      result <- check (forAll program (\x -> idempotentIOProperty (spec5 x <$ count x)))
      if isSuccess result then pure () else die (output result)
  end <- getMonotonicTime
  total <- readIORef nodes
  putStrLn (show total ++ " " ++ show (end - start))
